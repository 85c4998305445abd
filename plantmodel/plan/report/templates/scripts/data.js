// The plan's tables, as lists of lines. A line has a `thing`, and its `site` and `period` by position.

export const plan = JSON.parse(document.getElementById("data").textContent);
plan.things.forEach((thing, id) => (thing.id = id));

export const objective = plan.objective === "profit" ? "Profit" : "Cost";
export const siteName = (site) => plan.sites[site] ?? "all";

export async function unpackedTables() {
  const text = atob(plan.packed);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const content = await new Response(stream).arrayBuffer();
  const tables = {};
  for (const [name, { length, columns }] of Object.entries(plan.tables)) {
    const lines = (tables[name] = Array.from({ length }, () => ({})));
    for (const [heading, { start, whole, words }] of Object.entries(columns)) {
      const meanings = heading === "thing" ? plan.things : words;
      const cells = new (whole ? Int32Array : Float64Array)(content, start, length);
      cells.forEach((cell, k) => (lines[k][heading] = meanings ? meanings[cell] : cell));
    }
  }
  return tables;
}

const valueOf = (line, key) => (typeof key === "function" ? key(line) : line[key]);

export const sum = (lines, key) => lines.reduce((total, line) => total + valueOf(line, key), 0);
export const having = (lines, key, value) => lines.filter((line) => line[key] === value);
export const highest = (lines, key) =>
  lines.reduce((most, line) => Math.max(most, valueOf(line, key)), -Infinity);
export const lowest = (lines, key) => -highest(lines, (line) => -valueOf(line, key));

export function largestFirst(lines, key) {
  const sized = lines.map((line) => ({ line, size: valueOf(line, key) }));
  return sized.sort((a, b) => b.size - a.size).map(({ line }) => line);
}

/** The lines that agree in all these keys, group by group, in the order of their first lines. */
export function groups(lines, key, ...others) {
  if (key === undefined) return [lines];
  const found = new Map();
  for (const line of lines) {
    const value = valueOf(line, key);
    if (found.has(value)) found.get(value).push(line);
    else found.set(value, [line]);
  }
  return [...found.values()].flatMap((group) => groups(group, ...others));
}

/** A line for each group, with these figures added up, and with the `lines` of the group. */
export function totals(lines, keys, figures) {
  return groups(lines, ...keys).map((group) => {
    const sums = Object.fromEntries(figures.map((name) => [name, sum(group, name)]));
    return { ...group[0], ...sums, lines: group };
  });
}

/** The unit in which these lines can be added up. It is undefined if there is none. */
export function sharedUnit(lines) {
  const things = [...new Set(lines.map((line) => line.thing))];
  const unit = things[0]?.unit;
  return things.length === 1 || (unit && things.every((thing) => thing.unit === unit)) ? unit : undefined;
}
