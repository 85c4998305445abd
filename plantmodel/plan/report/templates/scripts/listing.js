// A table that sorts and searches, and shows its first lines until more are asked for.

import { element, filled } from "./elements.js";
import { compare, counted, figure, formatFor, ZERO } from "./numbers.js";

const SEARCH_FROM = 9;
const MORE = 200;
const PRINTED_ACROSS = 13;

/**
 * A column has a `heading` and a `value` for each line. Columns of numbers name their `format`, and those
 * that name the same one share it. A column may also give the `content` and the `attributes` of its cells.
 */
export function listing(
  lines,
  allColumns,
  { most = 12, total, style = "", decimals = {}, fixed = false } = {},
) {
  const says = (column) => lines.some((line) => column.value(line)) || column.always;
  const columns = allColumns.filter((column) => column && says(column));
  const formats = {};
  for (const name of new Set(columns.map((column) => column.format).filter(Boolean))) {
    const alike = columns.filter((column) => column.format === name && !column.aside);
    const values = alike.flatMap((column) => lines.map(column.value));
    formats[name] = formatFor(values, decimals[name]);
  }
  const state = { most: lines.length <= most + 3 ? lines.length : most, sought: "", sign: 1 };
  const [frame, count] = [element("div", { class: "scroll" }), element("div", { class: "tools" })];

  function cell(line, column, position) {
    const value = column.value(line);
    const text = column.format ? formats[column.format](value) : value;
    const attributes = { ...column.attributes?.(line, value), scope: position ? "" : "row" };
    attributes.class = [column.format && "num", text === ZERO ? "nil" : attributes.class, column.style]
      .filter(Boolean)
      .join(" ");
    return element(position ? "td" : "th", attributes, column.content ? column.content(line, text) : text);
  }

  function heading(column) {
    const onclick = () => {
      state.sign = state.by === column ? -state.sign : column.format ? -1 : 1;
      state.by = column;
      show();
      frame.querySelector("[aria-sort] button").focus({ preventScroll: true });
    };
    const order = state.by !== column ? "" : state.sign > 0 ? "ascending" : "descending";
    const attributes = { class: `${column.format ? "num " : ""}${column.style ?? ""}`, "aria-sort": order };
    const content =
      fixed || !column.heading ? column.heading : element("button", { onclick }, column.heading);
    return element("th", { scope: "col", ...attributes }, content);
  }

  function table(shown, some) {
    const cells = (line) => some.map((column, k) => cell(line, column, k));
    const row = (line) => element("tr", { class: line.style }, cells(line));
    const head = element("thead", {}, element("tr", {}, some.map(heading)));
    const foot = total && !state.sought && element("tfoot", {}, row(total));
    return element("table", {}, head, element("tbody", {}, shown.map(row)), foot);
  }

  function show() {
    const found = sorted(sought(lines, columns, state.sought), state);
    state.shown = found.slice(0, state.most);
    filled(frame, [table(state.shown, columns)]);
    const more = Math.min(found.length - state.shown.length, MORE);
    const onclick = () => {
      state.most += more;
      show();
    };
    filled(count, [
      state.shown.length < lines.length &&
        `${figure(state.shown.length)} of ${counted(lines.length, "line")}`,
      more && element("button", { onclick }, `Show ${more} more`),
    ]);
  }

  const oninput = (event) => {
    state.sought = event.target.value;
    show();
  };
  const search = element("input", { type: "search", placeholder: "Search", "aria-label": "Search", oninput });
  const tools = !fixed && lines.length >= SEARCH_FROM && element("div", { class: "tools" }, search);
  const made = element("div", { class: `listing ${style}` }, tools, frame, count);
  made.splitForPrint = () => {
    const [names, across] = [columns.filter((each) => !each.across), columns.filter((each) => each.across)];
    const width = style.includes("dense") ? 4 * PRINTED_ACROSS : PRINTED_ACROSS;
    const parts = [];
    if (across.length <= width) return;
    const size = Math.ceil(across.length / Math.ceil(across.length / width));
    while (across.length) parts.push(table(state.shown, [...names, ...across.splice(0, size)]));
    made.querySelector(".for-print")?.remove();
    made.classList.add("in-parts");
    frame.after(element("div", { class: "for-print" }, parts));
  };
  show();
  return lines.length > 0 && made;
}

function sought(lines, columns, text) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const names = columns.filter((each) => !each.format);
  const holds = (line, word) => names.some((column) => column.value(line).toLowerCase().includes(word));
  return lines.filter((line) => words.every((word) => holds(line, word)));
}

/** A line without a number comes last. */
function sorted(lines, { by, sign }) {
  if (!by) return lines;
  const key = (line) => (Number.isNaN(by.value(line)) ? sign * Infinity : by.value(line));
  return lines.toSorted(
    (a, b) => sign * (by.format ? key(a) - key(b) || 0 : compare(by.value(a), by.value(b))),
  );
}

addEventListener("beforeprint", () => {
  for (const each of document.querySelectorAll(".listing")) each.splitForPrint();
  for (const each of document.querySelectorAll("details")) each.open = true;
});
