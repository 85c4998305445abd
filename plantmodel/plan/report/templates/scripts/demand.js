// Demand against sales, and what the plan pays to miss.

import { BLUE, chartAcross, HATCHED, ORANGE } from "./charts.js";
import { moneyColumn, numberColumn, siteColumn, textColumn, thingColumn, unitColumn } from "./columns.js";
import { groups, highest, largestFirst, sharedUnit, sum, totals } from "./data.js";
import { note } from "./elements.js";
import { listing } from "./listing.js";
import { perCent, ZERO } from "./numbers.js";

const missed = (line) => line.short + line.late;
const onTime = (line) => line.demand - line.short - line.late;

/** Items have units of their own, so each counts as much as any other. */
export function meanShare(lines, key) {
  const items = groups(lines, "thing").filter((own) => sum(own, "demand") > 0);
  return sum(items, (own) => sum(own, key) / sum(own, "demand")) / items.length;
}

export function demandSection(choice) {
  const lines = choice.lines("sales");
  const unit = sharedUnit(lines);
  if (!lines.length) return [];
  const series = [
    ["Sold", onTime, { color: BLUE }],
    ["Sold late", "late", { color: ORANGE }],
    ["Short", "short", HATCHED],
  ];
  const bars = series.map(([name, key, marker]) => {
    const measure = (some) => (unit === undefined ? 100 * meanShare(some, key) : sum(some, key));
    return { name, marker, y: choice.spread(lines, measure) };
  });
  const bySite = choice.item && choice.manySites;
  const rows = totals(lines, [bySite ? "site" : "thing"], ["demand", "amount", "short", "late"]);
  const alert = { attributes: () => ({ class: "alert" }) };
  const met = numberColumn("Met (%)", (row) => perCent(1 - row.short / row.demand), "share");
  const columns = [
    bySite ? siteColumn() : thingColumn("Item"),
    unitColumn,
    numberColumn("Demand", "demand"),
    { ...numberColumn("Sold", "amount"), always: true },
    { ...numberColumn("Short", "short"), ...alert },
    { ...numberColumn("Late", "late"), ...alert },
    { ...met, always: true, content: (_, text) => text.replace(ZERO, "0.0") },
    textColumn("Held back by", causes),
  ];
  const isMet = !lines.some(missed);
  const isTelling = choice.across.labels.length > 1 && !(isMet && unit === undefined);
  const ranked = largestFirst(rows, (row) => missed(row) / row.demand || 0);
  return [
    note(
      isMet ? "All demand is met on time." : "The least served come first.",
      "A market counts as demand up to its max.",
      !isMet && "What holds a sale back is the limit that weighs most in the cost of one more unit.",
    ),
    isTelling && chartAcross(choice, "Demand, sold and short", bars, unit ?? "% of demand (mean of items)"),
    listing(ranked, columns, { most: 16, decimals: { share: 1 } }),
  ];
}

function causes(row) {
  const lines = row.lines.filter((line) => line.cause);
  const [main, ...others] = largestFirst(groups(lines, "cause"), (own) => sum(own, missed));
  if (!others.length) return main?.[0].cause ?? "";
  const share = Math.round(perCent(sum(main, missed) / sum(lines, missed), 1));
  return `${main[0].cause} (${share}%), and ${others.length} more`;
}

export function missesSection(choice) {
  const rows = totals(choice.lines("misses", { shared: true }), ["what", "thing", "site"], ["cost", "count"]);
  if (!rows.length) return [];
  return [
    note("What the plan pays for, because to avoid it would cost more or cannot be done."),
    listing(largestFirst(rows, "cost"), [
      thingColumn("Name"),
      textColumn("What", "what"),
      choice.manySites && siteColumn(),
      numberColumn("Periods", "count", "count"),
      numberColumn("Largest", (row) => highest(row.lines, "highest")),
      unitColumn,
      moneyColumn("Cost", "cost"),
    ]),
  ];
}
