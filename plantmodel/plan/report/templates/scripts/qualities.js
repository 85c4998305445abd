// The qualities of blends and pools, against their specs.

import { BLUE, chartAcross, lineSeries, RED } from "./charts.js";
import { numberColumn, textColumn, thingColumn } from "./columns.js";
import { highest, largestFirst, lowest, totals } from "./data.js";
import { element, note, subheading } from "./elements.js";
import { listing } from "./listing.js";
import { figure } from "./numbers.js";

const MOST_PANELS = 12;

const finite = (value) => (Number.isFinite(value) ? value : NaN);
const EXTREMES = {
  Min: (lines) => finite(lowest(lines, "min")),
  Lowest: (lines) => finite(lowest(lines, "lowest")),
  Highest: (lines) => finite(highest(lines, "highest")),
  Max: (lines) => finite(highest(lines, "max")),
};

export function qualities(choice, pooled) {
  const rows = totals(choice.lines("qualities"), ["thing", "quality"], ["at_spec", "count"]);
  if (!rows.length) return undefined;
  const hasSpec = (line) => Number.isFinite(line.min) || Number.isFinite(line.max);
  const atSpec = (row) => (row.lines.some(hasSpec) ? `${figure(row.at_spec)} of ${figure(row.count)}` : "");
  const figures = Object.entries(EXTREMES).map(([name, of]) => numberColumn(name, (row) => of(row.lines)));
  // A quality that is always at its spec draws only a flat line.
  const ranked = largestFirst(rows, (row) => 2 * pooled.has(row.thing) - row.at_spec / row.count);
  const panels = ranked.slice(0, MOST_PANELS).map((row) => panel(choice, row));
  return [
    subheading("Qualities"),
    note(
      choice.sitesDown ? "Blue is the quality at its lowest and its highest site." : "Blue is the quality.",
      "Orange is the spec. A blend at its spec gives no quality away.",
      rows.length > MOST_PANELS && `These are ${MOST_PANELS} of ${rows.length}: choose an item for its own.`,
    ),
    element("div", { class: "panels" }, panels),
    listing(rows, [
      thingColumn("Name"),
      textColumn("Quality", "quality"),
      ...figures,
      textColumn("At its spec", atSpec),
    ]),
  ];
}

function panel(choice, { thing, quality, lines }) {
  const title = `${thing.name}: ${quality}`;
  const isLine = choice.across.key === "period" && choice.across.labels.length > 1;
  const line = { color: RED, width: 1.5, dash: "dash" };
  const spec = { mode: isLine ? "lines" : "markers", line, marker: { symbol: "line-ew", size: 18, line } };
  const series = Object.entries(EXTREMES).map(([name, of]) => {
    const y = choice.spread(lines, of);
    return {
      ...lineSeries(choice, name, y, BLUE),
      ...(["Min", "Max"].includes(name) && spec),
      always: y.some(Number.isFinite),
    };
  });
  const values = series.flatMap((each) => each.y).filter(Number.isFinite);
  const [least, most] = [lowest(values, Number), highest(values, Number)];
  const room = 0.15 * (most - least) + 0.01 * Math.abs(most) || 1; // so that rounding error draws no hills
  const xaxis = { nticks: 4, visible: choice.across.labels.length > 1 };
  const layout = {
    height: 130,
    showlegend: false,
    xaxis,
    yaxis: { range: [least - room, most + room], nticks: 4 },
  };
  return element("div", {}, element("h4", {}, title), chartAcross(choice, title, series, "", layout));
}
