// The recipes of blends, and what pools hold.

import { chart, chartAcross, clipped, COLOURS, INK, plain } from "./charts.js";
import { numberColumn, textColumn, thingColumn, unitColumn } from "./columns.js";
import { groups, having, largestFirst, sum, totals } from "./data.js";
import { note, subheading } from "./elements.js";
import { listing } from "./listing.js";
import { figure } from "./numbers.js";
import { qualities } from "./qualities.js";

const MOST_BLENDS = 30;
const SHAPES = ["", "/", ".", "x"];
const INSIDE = { textposition: "inside", insidetextanchor: "middle", textangle: 0, textfont: { color: INK } };

export function blendsSection(choice) {
  const pools = choice.lines("pools");
  const pooled = new Set(pools.map((line) => line.thing));
  const isChosen = (line) => !choice.item || line.thing === choice.item || line.part === choice.item.name;
  const all = choice.lines("recipes", { anyItem: true });
  const chosen = new Set(all.filter(isChosen).map((line) => line.thing));
  const recipes = all.filter((line) => chosen.has(line.thing) && !pooled.has(line.thing));
  return [
    mixes(choice, "Recipes", recipes),
    mixes(choice, "What the pools hold", pools),
    qualities(choice, pooled),
  ];
}

/** Several blends side by side, or one through time. */
function mixes(choice, heading, lines) {
  if (!lines.length) return undefined;
  const blends = groups(lines, "thing");
  const shown = blends.slice(0, MOST_BLENDS);
  const overTime = blends.length === 1 && choice.across.labels.length > 1;
  const byPart = (own) => largestFirst(totals(own, ["part"], ["amount"]), "amount");
  const series = byPart(shown.flat()).map(({ part }, k) => {
    const share = (some) => (100 * sum(having(some, "part", part), "amount")) / sum(some, "amount");
    const shape = SHAPES[Math.floor(k / COLOURS.length) % SHAPES.length];
    const pattern = { shape, fillmode: "overlay", fgcolor: "#fff", size: 6 };
    const marker = { color: `${COLOURS[k % COLOURS.length]}90`, line: { color: "#fff", width: 1 }, pattern };
    return { name: part, marker, y: overTime ? choice.spread(lines, share) : shown.map(share) };
  });
  const rows = blends.flatMap((own) => {
    const whole = sum(own, "amount");
    return byPart(own).map((row) => ({ ...row, share: (100 * row.amount) / whole }));
  });
  const columns = [
    thingColumn("Name"),
    textColumn("Part", "part"),
    numberColumn("Amount", "amount"),
    unitColumn,
    numberColumn("Share (%)", "share", "share"),
  ];
  const names = shown.map((own) => own[0].thing.name);
  return [
    subheading(overTime ? `${heading}: ${names[0]}` : heading),
    blends.length > MOST_BLENDS && note(`The chart has ${MOST_BLENDS} of ${figure(blends.length)}.`),
    overTime ? chartAcross(choice, heading, series, "%") : sideBySide(heading, names, series),
    listing(rows, columns, { most: 6, decimals: { share: 1 } }),
  ];
}

function sideBySide(heading, names, series) {
  const y = names.map((_, place) => place);
  const bars = { type: "bar", orientation: "h", y, hovertemplate: "%{x:.1f}%", ...INSIDE };
  const traces = series.map(({ name, marker, y: x }) => {
    const text = x.map((share) => (share ? `${clipped(name)} ${Math.round(share)}%` : ""));
    return { ...bars, name: plain(name), marker, x, text };
  });
  const ticks = { tickvals: y, ticktext: names.map((name) => clipped(name)), ticklabelstandoff: 6 };
  return chart(heading, traces, {
    height: 40 + 34 * names.length,
    barmode: "stack",
    showlegend: false,
    hovermode: "closest",
    uniformtext: { mode: "hide", minsize: 10 },
    xaxis: { ticksuffix: "%", range: [0, 100] },
    yaxis: { ...ticks, autorange: "reversed", zeroline: false, showgrid: false },
  });
}
