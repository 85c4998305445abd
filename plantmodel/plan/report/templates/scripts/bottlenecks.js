// What holds the plan back, how full the equipment is, and the marginal values.

import {
  grid,
  meterColumn,
  moneyColumn,
  numberColumn,
  siteColumn,
  textColumn,
  thingColumn,
} from "./columns.js";
import { groups, highest, largestFirst, plan, siteName, sum, totals } from "./data.js";
import { note, subheading } from "./elements.js";
import { listing } from "./listing.js";
import { inMoney, perCent } from "./numbers.js";

const KIND_WORDS = { spec: "spec", declared: "declared quality", safety: "safety stock", life: "shelf life" };

export function rankedMaxima(choice) {
  const lines = choice.lines("maxima", { shared: true });
  const figures = ["gain", "marginal_value", "count", "periods"];
  return largestFirst(totals(lines, ["what", "label", "site"], figures), "gain");
}

export function bottlenecksSection(choice) {
  const maxima = rankedMaxima(choice);
  const equipment = choice.lines("utilisation");
  const share = (lines) => perCent(sum(lines, "used") / sum(lines, "available"), 1);
  const rows = groups(equipment, "thing").map((own) => ({
    ...own[0],
    cells: choice.spread(own, share),
    overall: share(own),
  }));
  const shade = (_, value) => (value > 99.5 ? -0.45 : 0.3 * (value / 100) ** 3);
  return [
    bottleneckMap(
      choice,
      maxima.filter((row) => row.what === "capacity").flatMap((row) => row.lines),
    ),
    maxima.length > 0 && [
      subheading("Where more room pays most"),
      note("The value of one more unit is the mean over the periods in which it binds."),
      listing(
        maxima,
        [
          thingColumn("Name", "label"),
          textColumn("Kind", "what"),
          choice.manySites && siteColumn(),
          plan.periods.length > 1 &&
            numberColumn("Periods", (row) => (row.period < 0 ? NaN : row.periods), "count"),
          moneyColumn("Value of 1 more", (row) => row.marginal_value / row.count, "price"),
          moneyColumn("Gain from 1% more", "gain"),
          meterColumn(maxima, "gain", () => true),
        ],
        { most: 10 },
      ),
    ],
    rows.length > 0 && [
      subheading("Capacity in use (%)"),
      note("Only what is full shows as 100, in orange."),
      grid(choice, rows, [thingColumn("Equipment")], { overall: "Overall", shade, decimals: { amount: 0 } }),
    ],
  ];
}

/** Of several sites, each shows only its tightest equipment in each period. */
function bottleneckMap(choice, lines) {
  if (!lines.length || choice.across.labels.length === 1) return undefined;
  const bySite = choice.sitesDown;
  const shown = bySite ? groups(lines, "site", "period").map((own) => largestFirst(own, "gain")[0]) : lines;
  const rows = groups(shown, "thing", ...(bySite ? ["site"] : [])).map((own) => ({
    ...own[0],
    cells: choice.spread(own, (some) => sum(some, "gain")),
    overall: sum(own, "gain"),
  }));
  rows.sort((a, b) => (bySite && a.site - b.site) || b.overall - a.overall);
  const most = highest(shown, "gain");
  const shade = (_, gain) => 0.15 + (0.85 * gain) / most;
  const tip = (row, k, label) =>
    row.cells[k] ? `${row.label}, ${label}: 1% more gains ${inMoney(row.cells[k], plan.currency)}` : "";
  const name = textColumn("Equipment", (row) => (bySite ? `${siteName(row.site)}: ${row.label}` : row.label));
  return [
    note(
      bySite ? "The equipment that holds each site back most in each period." : "The equipment that binds.",
      "The darker the cell, the more 1% of extra capacity would gain.",
    ),
    grid(choice, rows, [name], { overall: false, shade, tip, most: 40 }),
  ];
}

export function valuesSection(choice) {
  const lines = choice.lines("values", { shared: true });
  if (!lines.length) return [];
  const kind = (line) => line.kind.replace(/^[a-z]+/, (word) => KIND_WORDS[word] ?? word).replace("_", " ");
  return [
    note(
      "What raising a figure by one unit gains: its shadow price.",
      "The highest of each thing comes first.",
      lines.some((line) => line.allowable_increase >= 0) &&
        "It holds for a fall or a rise of at least the size shown, one change at a time.",
      lines.some((line) => line.kind.startsWith("spec")) &&
        "A spec's unit is one point on one unit of product.",
    ),
    listing(lines, [
      thingColumn("Name"),
      textColumn("Kind", kind),
      textColumn("Of", "detail"),
      choice.manySites && siteColumn(),
      plan.periods.length > 1 && textColumn("Period", (line) => line.when || "all"),
      moneyColumn("Value of 1 more", "marginal_value", "price"),
      numberColumn("Holds for a fall of", "allowable_decrease"),
      numberColumn("Holds for a rise of", "allowable_increase"),
    ]),
  ];
}
