// The planner's grid for one item, and any one of its lines for all items or sites.

import { BLUE, chartAcross, GREEN, GREY, HATCHED, lineSeries, ORANGE, PINK, RED, SKY } from "./charts.js";
import { grid, numberColumn, siteColumn, textColumn, thingColumn, unitColumn } from "./columns.js";
import { groups, highest, largestFirst, plan, sum } from "./data.js";
import { element, filled, note, subheading } from "./elements.js";
import { listing } from "./listing.js";
import { inUnit } from "./numbers.js";

const LINES = {
  opening: { name: "Opening stock", style: "strong" },
  made: { name: "Made", sign: 1, marker: { color: BLUE } },
  bought: { name: "Bought", sign: 1, marker: { color: SKY } },
  received: { name: "Received", sign: 1, marker: { color: GREEN } },
  used: { name: "Used", sign: -1, marker: { color: ORANGE } },
  sent: { name: "Sent", sign: -1, marker: { color: PINK } },
  sold: { name: "Sold", sign: -1, marker: { color: RED } },
  lost: { name: "Lost", sign: -1, marker: { color: GREY }, rare: true },
  short: { name: "Short", sign: -1, marker: HATCHED, alert: true },
  owed: { name: "Owed at close", rare: true, alert: true },
  closing: { name: "Closing stock", style: "strong" },
};

/** Over the chosen periods: a stock is that at their start or their end. */
export function overSpan(choice, lines, key) {
  const only = { opening: choice.from, closing: choice.to, owed: choice.to }[key];
  return sum(only === undefined ? lines : lines.filter((line) => line.period === only), key);
}

export function planSection(choice) {
  const lines = choice.lines("balances");
  if (!lines.length) return [];
  // What is asked for comes first, and then what is only made or bought.
  const weight = (own) =>
    own[0].thing.worth * sum(own, (line) => line.sold + line.short + (line.made + line.bought) / 1e3);
  const items = largestFirst(groups(lines, "thing"), weight);
  const [own] = items;
  const { name, unit } = own[0].thing;
  const rows = Object.entries(LINES)
    .map(([key, about]) => {
      const cells = choice.spread(own, (some) => sum(some, key));
      return { ...about, key, cells, overall: overSpan(choice, own, key) };
    })
    .filter((row) => !row.rare || row.cells.some(Boolean));
  const bars = rows
    .filter((row) => row.sign)
    .map(({ name, marker, sign, cells }) => ({
      name,
      marker,
      y: cells.map((cell) => sign * cell),
      customdata: cells,
      hovertemplate: "%{customdata:,.5~r}",
    }));
  const stock = lineSeries(choice, LINES.closing.name, rows.at(-1).cells);
  const bySite = choice.item && choice.sitesDown;
  const parts = (bySite ? groups(lines, "site") : items).map((some) => ({
    ...some[0],
    ...Object.fromEntries(Object.keys(LINES).map((key) => [key, overSpan(choice, some, key)])),
  }));
  const figures = Object.entries(LINES).map(([key, { name, alert }]) => ({
    ...numberColumn(name, key),
    attributes: () => ({ class: alert && "alert" }),
  }));
  const isOnly = choice.across.labels.length === 1;
  return [
    (!isOnly || parts.length === 1) && [
      subheading(inUnit(name, unit)),
      items.length > 1 && note("Choose another item above, or in the table below."),
      !isOnly && chartAcross(choice, `What comes and goes of ${name}`, [...bars, stock], unit),
      grid(choice, rows, [textColumn(unit, "name")], { fixed: true }),
    ],
    parts.length > 1 && [
      !isOnly && subheading(bySite ? "Each site" : "Each item"),
      listing(parts, [bySite ? siteColumn() : thingColumn("Item"), unitColumn, ...figures], {
        most: isOnly ? 40 : 12,
      }),
    ],
  ];
}

const RUNS = "Process runs";
let shownFigure;

export function periodsSection(choice) {
  const balances = choice.lines("balances");
  const mean = (lines) => sum(lines, "price") / sum(lines, "count");
  const figures = Object.entries(LINES)
    .slice(1)
    .map(([key, { name }]) => ({
      name,
      lines: balances.filter((line) => line[key]),
      cell: (lines) => sum(lines, key),
      overall: (lines) => overSpan(choice, lines, key),
      heading: LINES[key].sign ? "Total" : "At the end",
    }));
  const amount = (lines) => sum(lines, "amount");
  const perUnit = inUnit("Value of 1 more", plan.currency);
  figures.push(
    { name: RUNS, lines: choice.lines("runs"), cell: amount, of: "Process", heading: "Total" },
    { name: perUnit, lines: choice.lines("prices"), cell: mean, heading: "Mean", isPrice: true },
  );
  const offered = figures.filter((each) => each.lines.length);
  const frame = element("div");

  function show() {
    // With one column across, the section above has every amount but the runs.
    const wanted = shownFigure ?? (choice.across.labels.length === 1 ? RUNS : undefined);
    const shown = offered.find((each) => each.name === wanted) ?? offered[0];
    const bySite = choice.item && choice.sitesDown;
    const rows = groups(shown.lines, "thing", ...(bySite ? ["site"] : [])).map((own) => {
      const cells = choice.spread(own, shown.cell);
      const most = highest(cells, (cell) => Math.abs(cell) || 0);
      return { ...own[0], cells, most, overall: (shown.overall ?? shown.cell)(own) };
    });
    const button = ({ name }) => {
      const onclick = () => {
        shownFigure = name;
        show();
        frame.querySelector("[aria-pressed=true]").focus({ preventScroll: true });
      };
      return element("button", { onclick, "aria-pressed": name === shown.name }, name);
    };
    const names = [
      bySite && siteColumn(),
      (!bySite || shown.of) && thingColumn(shown.of ?? "Item"),
      unitColumn,
    ];
    filled(frame, [
      element("div", { class: "switch" }, offered.map(button)),
      shown.isPrice && note("What one more unit on hand is worth to the plan, wherever any of it moves."),
      grid(choice, rows, names, {
        overall: shown.heading,
        shade: (row, value) => 0.24 * (value / row.most) ** 3,
      }),
    ]);
    return frame;
  }
  return offered.length ? [show()] : [];
}
