// The profit or the cost: by period, by site and by product.

import { chartAcross, COLOURS, lineSeries } from "./charts.js";
import {
  grid,
  meterColumn,
  moneyColumn,
  numberColumn,
  siteColumn,
  textColumn,
  thingColumn,
  unitColumn,
} from "./columns.js";
import { groups, largestFirst, objective, plan, sum, totals } from "./data.js";
import { note, subheading } from "./elements.js";
import { listing } from "./listing.js";

const UNTRACED = 1e-7; // of all costs: less is rounding error
const TRACED = "Costs follow the materials to the sale, wherever and whenever they arose.";
const SIGN = plan.objective === "profit" ? 1 : -1;
const margin = (line) => SIGN * (line.revenue - line.cost - line.penalty);
const isGain = (line) => SIGN * line.value > 0;
const sentence = (words) => words[0].toUpperCase() + words.slice(1);

/** An item that is sold bears the costs traced to it. Any other has those of its own flows and processes. */
export function moneyLines(choice) {
  const sales = choice.item ? choice.lines("margins") : [];
  if (!sales.length) return choice.lines("money");
  const parts = [
    ["sales", "revenue", 1],
    ["cost of what is sold", "cost", -1],
    ["short or late", "penalty", -1],
  ];
  return parts.flatMap(([category, key, sign]) =>
    sales.filter((line) => line[key]).map((line) => ({ ...line, category, value: SIGN * sign * line[key] })),
  );
}

export function moneySection(choice) {
  const lines = moneyLines(choice);
  if (!lines.length) return [];
  const { key, labels } = choice.across;
  const value = (own) => sum(own, "value");
  const row = (name, own) => ({ name, own, cells: choice.spread(own, value), overall: value(own) });
  const rows = groups(lines, "category").map((own) => row(sentence(own[0].category), own));
  const total = row(objective, lines);
  const ranked = largestFirst(rows, (each) => Math.abs(each.overall));
  const minor = ranked.length > COLOURS.length ? ranked.splice(COLOURS.length - 1) : [];
  const rest = minor.flatMap((each) => each.own);
  const bar = ({ name, cells }, k) => ({ name, y: cells, marker: { color: COLOURS[k] } });
  const series = [...[...ranked, row("All else", rest)].map(bar), lineSeries(choice, objective, total.cells)];
  const ofItem = choice.lines("margins").length
    ? TRACED
    : "This item is not sold here. These are the costs of its own flows, and of what makes or uses it.";
  const isPlaceless = labels.length > 1 && lines.some((line) => line[key] < 0);
  return [
    choice.item && note(ofItem),
    labels.length > 1 && chartAcross(choice, `${objective} and its parts`, series, plan.currency),
    grid(choice, rows, [textColumn(plan.currency, "name")], { total }),
    isPlaceless && note(`The total includes what belongs to no one ${key}.`),
    choice.manySites && bySite(choice, lines),
    !choice.item && [byProduct(choice, total.overall), largestCosts(lines)],
  ];
}

function bySite(choice, lines) {
  const isTraded = !choice.item && choice.tables.shipments.length > 0;
  const sites = plan.sites.map((_, site) => ({ site, value: 0, sales: 0, traced: 0 }));
  for (const { site, value, category } of lines.filter((line) => line.site >= 0)) {
    sites[site].value += value;
    if (category === "sales") sites[site].sales += SIGN * value;
  }
  for (const line of isTraded ? choice.lines("margins") : []) sites[line.site].traced += margin(line);
  const rows = largestFirst(sites, "value").filter((row) => row.value || row.sales || row.traced);
  const columns = [
    siteColumn(),
    moneyColumn("Sales", "sales"),
    rows.some((row) => row.sales) && moneyColumn("Spent", (row) => row.sales - SIGN * row.value),
    { ...moneyColumn(objective, "value"), always: true },
    meterColumn(rows, "value", isGain),
    moneyColumn(`${objective} of what it sells`, "traced"),
  ];
  const rules = [
    "A site pays for what it makes and sends, and earns from what it sells.",
    "In the last column, costs follow the goods to the site that sells them.",
  ];
  return (
    rows.length > 1 && [
      subheading("By site"),
      isTraded && note(...rules),
      listing(rows, columns, { most: 16 }),
    ]
  );
}

function largestCosts(lines) {
  const spent = lines.filter((line) => line.thing && line.category !== "sales");
  const rows = totals(spent, ["category", "thing"], ["value"]).map((row) => ({
    ...row,
    cost: -SIGN * row.value,
  }));
  const columns = [
    thingColumn("Name"),
    textColumn("Category", "category"),
    moneyColumn("Cost", "cost"),
    meterColumn(rows, "value", isGain),
  ];
  return (
    rows.length > 1 && [
      subheading("The largest costs"),
      listing(largestFirst(rows, "cost"), columns, { most: 8 }),
    ]
  );
}

function byProduct(choice, whole) {
  const rows = totals(choice.lines("margins"), ["thing"], ["sold", "revenue", "cost", "penalty"]);
  if (!rows.length) return undefined;
  for (const row of rows) row.value = margin(row);
  const blank = { sold: NaN, revenue: NaN, cost: NaN, penalty: NaN };
  const rest = { ...blank, name: "Not traced to a sale", value: whole - sum(rows, "value") };
  const hasRest = choice.isWhole && Math.abs(rest.value) > UNTRACED * sum(rows, (row) => Math.abs(row.cost));
  const lines = [...largestFirst(rows, "value"), ...(hasRest ? [rest] : [])];
  const columns = [
    thingColumn("Item", (line) => line.name ?? line.thing.name),
    numberColumn("Sold", "sold"),
    unitColumn,
    moneyColumn("Sales", "revenue"),
    rows.some((row) => row.revenue || row.penalty) && moneyColumn("Cost of what is sold", "cost"),
    moneyColumn("Short or late", "penalty"),
    { ...moneyColumn(objective, "value"), always: true },
    moneyColumn("Per unit", (line) => (line.sold ? line.value / line.sold : NaN), "price"),
    meterColumn(lines, "value", isGain),
  ];
  return [
    subheading("By product"),
    note(
      TRACED,
      "Joint products share a cost by their worth. Overtime, equipment and the closing stock belong to no sale.",
    ),
    listing(lines, columns, { total: choice.isWhole && { ...blank, name: objective, value: whole } }),
  ];
}
