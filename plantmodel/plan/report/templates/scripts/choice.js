// The reader's choice of a site, an item and a span of periods.

import { groups, plan } from "./data.js";
import { element } from "./elements.js";
import { compare } from "./numbers.js";

const form = document.getElementById("choice");

/** Calls `changed` with each new choice, and with the first. */
export function offerChoice(tables, changed) {
  const items = [...new Set(tables.balances.map((line) => line.thing))].sort((a, b) =>
    compare(a.name, b.name),
  );
  const numbered = (names) => names.map((name, position) => [name, position]);
  const options = {
    site: [["All sites", ""], ...numbered(plan.sites)],
    item: [["All items", ""], ...items.map((thing) => [thing.name, thing.id])],
    from: numbered(plan.periods),
    to: numbered(plan.periods),
  };
  for (const [name, pairs] of Object.entries(options)) {
    for (const [text, value] of pairs) field(name).add(new Option(text, value));
    field(name).parentElement.hidden = pairs.filter(([, value]) => value !== "").length < 2;
  }
  field("to").lastChild.defaultSelected = true;
  const update = (event) => {
    const [from, to] = [field("from"), field("to")];
    if (+from.value > +to.value) from.value = to.value = event.target.value;
    const choice = new Choice(tables);
    form.querySelector("button").hidden = choice.isWhole;
    changed(choice);
  };
  form.onchange = update;
  form.onreset = () => setTimeout(update);
  update();
}

const field = (name) => form.elements.namedItem(name);

/** A button that makes the choice. */
export function chooser(name, value, text) {
  const onclick = () => {
    field(name).value = value;
    field(name).dispatchEvent(new Event("change", { bubbles: true }));
  };
  const isOffered = !field(name).parentElement.hidden && field(name).querySelector(`[value="${value}"]`);
  return isOffered && field(name).value !== `${value}` ? element("button", { onclick }, text) : text;
}

class Choice {
  constructor(tables) {
    const chosen = (name) => (field(name).value === "" ? undefined : +field(name).value);
    Object.assign(this, { tables, site: chosen("site"), from: chosen("from"), to: chosen("to") });
    this.item = plan.things[chosen("item")];
    this.allPeriods = this.to - this.from + 1 === plan.periods.length;
    this.isWhole = this.allPeriods && this.site === undefined && !this.item;
    this.manySites = this.site === undefined && plan.sites.length > 1;
    // What runs across a grid or a chart: periods, or else the sites of the one period.
    const bySite = this.from === this.to && this.manySites;
    const [key, first] = bySite ? ["site", 0] : ["period", this.from];
    this.sitesDown = this.manySites && !bySite;
    this.across = { key, first, labels: bySite ? plan.sites : plan.periods.slice(this.from, this.to + 1) };
  }

  /** A table's lines. Those that are `shared` by all sites or periods count for each, if asked for. */
  lines(table, { anyItem = false, shared = false } = {}) {
    const { site } = this;
    const touches = plan.things.map((thing) => anyItem || !this.item || thing.items.includes(this.item.id));
    return this.tables[table].filter(
      (line) =>
        (site === undefined || site === line.site || site === line.to || (shared && line.site < 0)) &&
        (line.period < 0 ? shared || this.allPeriods : this.from <= line.period && line.period <= this.to) &&
        (line.thing ? touches[line.thing.id] : !this.item),
    );
  }

  /** The lines of each column across, with `measure` taken of them. */
  spread(lines, measure) {
    const { key, first, labels } = this.across;
    const columns = labels.map(() => []);
    for (const group of groups(lines, key)) if (group[0][key] >= 0) columns[group[0][key] - first] = group;
    return columns.map(measure);
  }

  get words() {
    const [first, last] = [plan.periods[this.from], plan.periods[this.to]];
    const [noun, names] = first === last ? ["period", first] : ["periods", `${first} to ${last}`];
    const span = /^\d+$/.test(first) ? `${noun} ${names}` : names;
    const site = this.manySites ? "all sites" : plan.sites[this.site];
    return [this.item?.name, site, !this.allPeriods && span].filter(Boolean).join(" · ");
  }
}
