// The columns that tables have in common, and grids: tables with periods or sites across.

import { chooser } from "./choice.js";
import { highest, plan, siteName } from "./data.js";
import { element, note } from "./elements.js";
import { listing } from "./listing.js";
import { figure, inUnit } from "./numbers.js";

const MOST_ACROSS = 120;
const LETTERS_ACROSS = 125;

const reader = (key) => (typeof key === "function" ? key : (line) => line[key]);

export const textColumn = (heading, key) => ({ heading, value: reader(key) });
export const numberColumn = (heading, key, format = "amount") => ({ heading, value: reader(key), format });
export const moneyColumn = (heading, key, format = "money") =>
  numberColumn(inUnit(heading, plan.currency), key, format);
export const unitColumn = textColumn("Unit", (line) => line.thing?.unit ?? "");

export const thingColumn = (heading, name = (line) => line.thing.name) => ({
  ...textColumn(heading, name),
  content: (line, text) => (line.thing ? chooser("item", line.thing.id, text) : text),
});

export const siteColumn = (heading = "Site", key = "site") => ({
  ...textColumn(heading, (line) => siteName(line[key])),
  content: (line, text) => chooser("site", line[key], text),
});

/** Bars to one scale. Those that are `good` are blue, and the others orange. */
export function meterColumn(lines, key, good) {
  const most = highest(lines, (line) => Math.abs(line[key]));
  const bar = (line) =>
    `width:${(100 * Math.abs(line[key])) / most}%;background:${tint(good(line) ? 1 : -1)}`;
  const content = (line) => lines.includes(line) && element("i", { style: bar(line) });
  return { heading: "", value: () => "", always: lines.length > 1, style: "meter", content };
}

/** From white at 0, to blue at 1 and to orange at -1. */
export const tint = (strength) => `rgb(${strength < 0 ? "213 94 0" : "0 114 178"} / ${Math.abs(strength)})`;

/**
 * Each line has `cells`, one for each column across, and may have an `overall` figure.
 * A grid that has a `tip` for each cell is dense: it shows no figures, but only their `shade`.
 */
export function grid(choice, lines, names, { overall = "Total", shade, tip, mark, ...options } = {}) {
  const labels = choice.across.labels.slice(0, MOST_ACROSS);
  const alone = labels.length === 1 && overall && !tip;
  const across = labels.map((label, k) => ({
    ...numberColumn(label, (line) => line.cells[k]),
    across: true,
    always: choice.across.key === "period",
    style: tip ? "slot" : "across",
    content: tip && ((line) => mark?.(line, k)),
    attributes: (line, value) => ({
      class: line.alert && "alert",
      style: shade && value ? `background:${tint(shade(line, value))}` : "",
      title: tip?.(line, k, label),
    }),
  }));
  const whole = overall && {
    ...numberColumn(overall, "overall"),
    always: true,
    style: "overall",
    aside: !alone,
  };
  const letters = highest(labels, (label) => label.length + 0.6) * labels.length;
  const style = `grid ${tip ? "dense" : ""} ${tip && letters > LETTERS_ACROSS ? "upright" : ""}`;
  const cut = choice.across.labels.length > labels.length;
  return [
    listing(lines, [...names, whole, ...(alone ? [] : across)], { style, most: 20, ...options }),
    cut && note(`These are the first ${MOST_ACROSS} of ${figure(choice.across.labels.length)} columns.`),
  ];
}
