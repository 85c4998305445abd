// Set-ups, openings and expansions as time lines.

import { grid, moneyColumn, textColumn } from "./columns.js";
import { groups, plan, siteName, sum } from "./data.js";
import { note, subheading } from "./elements.js";
import { figure, inMoney } from "./numbers.js";

export function decisionsSection(choice) {
  const names = [textColumn("Name", "name"), moneyColumn("Cost", "cost")];
  const added = decisionRows(choice, choice.lines("expansion"), (some) => sum(some, "added"));
  return [
    groups(choice.lines("decisions"), "what").map((lines) => timeLine(choice, lines, names)),
    added.length > 0 && [subheading("Capacity added"), grid(choice, added, names)],
  ];
}

function decisionRows(choice, lines, measure) {
  const nameOf = (line) =>
    (choice.sitesDown ? `${siteName(line.site)}: ` : "") + (line.label ?? line.thing.name);
  const ordered = choice.sitesDown ? lines.toSorted((a, b) => a.site - b.site) : lines;
  return groups(ordered, nameOf).map((own) => {
    const columns = choice.spread(own, (some) => some);
    return {
      name: nameOf(own[0]),
      columns,
      cells: columns.map(measure),
      overall: measure(own),
      cost: sum(own, "cost"),
    };
  });
}

function timeLine(choice, lines, names) {
  const rows = decisionRows(choice, lines, (some) => sum(some, "on") / sum(some, "count") || 0);
  const on = lines[0].what === "Openings" ? "open" : "on";
  const mark = (row, k) => sum(row.columns[k], "started") && "▶";
  const tip = (row, k, label) => {
    const [share, cost] = [row.cells[k], inMoney(sum(row.columns[k], "cost"), plan.currency)];
    const state = share === 1 ? on : share ? `${figure(100 * share)}% ${on}` : `not ${on}`;
    return `${row.name}, ${label}: ${state}, at a cost of ${cost}`;
  };
  const idleLast = rows.toSorted((a, b) => !a.overall - !b.overall);
  return [
    subheading(lines[0].what),
    note(`A filled cell is ${on}.`, lines.some((line) => line.started) && "A triangle marks a start."),
    grid(choice, idleLast, names, { overall: false, shade: (_, share) => share, tip, mark, most: 30 }),
  ];
}
