// A Sankey diagram: of one item in its own unit, or of all items, by their worth if units differ.

import { overSpan } from "./balances.js";
import { BLUE, chart, clipped, GREEN, GREY, ORANGE, plain } from "./charts.js";
import { groups, highest, largestFirst, sharedUnit, siteName, sum, totals } from "./data.js";
import { element, note } from "./elements.js";
import { amountOf, counted } from "./numbers.js";

const MOST_ITEMS = 40;
const MOST_ENDS = 14;
const TRACE = 1e-6; // of an item's largest flow: less is rounding error
const UNSEEN = 0.012; // of the widest band

const end = (name, colour) => ({ name, colour });

export function flowsSection(choice) {
  const isMade = (line) => line.amount > 0;
  const conversions = totals(choice.lines("conversions"), ["via", "thing", isMade], ["amount"]);
  const { bands, remarks } = (choice.item ? oneItem : allItems)(choice, conversions);
  if (!bands.length) return [];
  const nodes = [...new Set(bands.flatMap((band) => [band.from, band.to]))];
  const trace = {
    type: "sankey",
    arrangement: "fixed",
    textfont: { size: choice.item ? 13 : 11, shadow: "1px 1px 2px #fff, -1px -1px 2px #fff" },
    node: {
      label: nodes.map((node) => clipped(node.name, 40)),
      color: nodes.map((node) => node.colour),
      line: { width: 0 },
      pad: 14,
      thickness: 12,
      hovertemplate: "%{label}<extra></extra>",
    },
    link: {
      line: { color: "#fff", width: 0.5 },
      source: bands.map((band) => nodes.indexOf(band.from)),
      target: bands.map((band) => nodes.indexOf(band.to)),
      value: bands.map((band) => band.width),
      color: bands.map(
        (band) => `${(band.from.isItem ? band.from : band.to.isItem ? band.to : band.from).colour}40`,
      ),
      customdata: bands.map((band) => band.words.slice(0, 6).map(plain).join("<br>")),
      hovertemplate: "%{source.label} → %{target.label}<br>%{customdata}<extra></extra>",
    },
  };
  const layout = { height: Math.min(660, 150 + 17 * nodes.length), margin: { l: 4, r: 4, t: 12, b: 12 } };
  const diagram = chart("Where materials come from and where they go", [trace], layout);
  return [note(...remarks), element("div", { class: choice.item ? "" : "scroll roomy" }, diagram)];
}

/** What comes from outside the processes (+) or leaves them (-). Between all sites, shipments cancel out. */
function outerFlows(choice, lines) {
  const of = (key) => overSpan(choice, lines, key);
  const stock = of("opening") - of("closing");
  const [received, sent] = choice.manySites ? [of("received") - of("sent"), 0] : [of("received"), of("sent")];
  return [
    ["Bought", of("bought"), ORANGE],
    [received > 0 ? "Received" : "In transit or lost", received, GREY],
    [stock > 0 ? "From stock" : "Into stock", stock, GREY],
    ["Sent", -sent, GREY],
    ["Sold", -of("sold"), GREEN],
    ["Lost", -of("lost"), GREY],
  ];
}

function oneItem(choice, conversions) {
  const { item } = choice;
  const middle = end(item.name, BLUE);
  const all = choice.lines("balances");
  const flows = [...conversions.map((line) => [line.via, line.amount, BLUE]), ...outerFlows(choice, all)];
  const least = TRACE * highest(flows, ([, amount]) => Math.abs(amount));
  const bands = [1, -1].flatMap((sign) => {
    const size = ([, amount]) => sign * amount;
    const own = largestFirst(flows, size).filter((flow) => size(flow) > least);
    const rest = own.length > MOST_ENDS ? own.splice(MOST_ENDS - 1) : [];
    if (rest.length) own.push([counted(rest.length, "other"), sum(rest, ([, amount]) => amount), GREY]);
    return own.map(([name, amount, colour]) => {
      const words = amountOf(item, sign * amount);
      const other = { ...end(`${name}: ${words}`, colour), isItem: true };
      const [from, to] = sign > 0 ? [other, middle] : [middle, other];
      return { from, to, width: sign * amount, words: [words] };
    });
  });
  const where = choice.site === undefined ? "" : ` at ${siteName(choice.site)}`;
  return { bands, remarks: [`Where ${item.name} comes from${where}, and where it goes.`] };
}

function allItems(choice, conversions) {
  const balances = choice.lines("balances");
  const unit = sharedUnit(balances);
  const weight = (thing) => (unit === undefined ? thing.worth : 1);
  const items = groups(balances, "thing").map((lines) => {
    const { thing } = lines[0];
    const [made, bought] = [sum(lines, "made"), sum(lines, "bought")];
    const stage = bought > made ? "bought" : sum(lines, "sold") > sum(lines, "used") ? "sold" : "made";
    return {
      thing,
      lines,
      stage,
      worth: weight(thing) * sum(lines, (line) => line.used + line.sold + line.sent),
    };
  });
  const ends = new Map();
  const nodes = new Map();
  const bands = [];
  const named = (name, colour) => ends.get(name) ?? ends.set(name, end(name, colour)).get(name);
  const ranked = largestFirst(items, "worth");
  const colours = { bought: ORANGE, made: BLUE, sold: BLUE };
  const minor = ranked.length > MOST_ITEMS ? ranked.splice(MOST_ITEMS / 2) : [];
  for (const own of [...ranked.map((item) => [item]), ...groups(minor, "stage")]) {
    const { thing, stage } = own[0];
    const name = own.length > 1 ? `${own.length} other items ${stage}` : thing.name;
    const node = { ...end(name, colours[stage]), isItem: true };
    for (const item of own) nodes.set(item.thing, node);
  }
  const add = (from, to, thing, amount, how) => {
    const words = `${amountOf(thing, amount)} of ${thing.name}${how}`;
    if (from && to && from !== to) bands.push({ from, to, width: amount * weight(thing), words });
  };
  for (const { thing, lines, stage } of items) {
    for (const [name, amount, colour] of outerFlows(choice, lines)) {
      if (amount < 0) add(nodes.get(thing), named(name, colour), thing, -amount, "");
      else if (name !== "Bought" || stage !== "bought") {
        add(named(name, colour), nodes.get(thing), thing, amount, "");
      }
    }
  }
  for (const recipe of groups(conversions, "via")) {
    const outputs = recipe.filter((line) => line.amount > 0);
    const worth = (line) => line.amount * weight(line.thing);
    for (const input of recipe.filter((line) => line.amount < 0)) {
      const feed = (to, share) =>
        add(nodes.get(input.thing), to, input.thing, -input.amount * share, `, ${input.via}`);
      if (!sum(outputs, worth)) feed(named("Used up", GREY), 1);
      else for (const output of outputs) feed(nodes.get(output.thing), worth(output) / sum(outputs, worth));
    }
  }
  const joined = largestFirst(totals(largestFirst(bands, "width"), ["from", "to"], ["width"]), "width");
  const seen = joined.filter((band) => band.width > UNSEEN * joined[0].width);
  for (const band of seen) band.words = band.lines.map((line) => line.words);
  const remarks = [
    "What is bought (orange) becomes what is made (blue) and sold (green).",
    unit === undefined && "Items have units of their own, so a band's width is its worth to the plan.",
    "The thinnest are left out. Point at a band for its amount, or choose an item.",
  ];
  return { bands: withoutLoops(seen, named("Used again", GREY)), remarks };
}

/** Wider bands come first. One that would lead back upstream ends at `again` instead. */
function withoutLoops(bands, again) {
  const kept = [];
  const leads = (from, goal, seen = new Set()) =>
    from === goal ||
    (!seen.has(from) &&
      seen.add(from) &&
      kept.some((band) => band.from === from && leads(band.to, goal, seen)));
  for (const band of bands) kept.push(leads(band.to, band.from) ? { ...band, to: again } : band);
  return kept;
}
