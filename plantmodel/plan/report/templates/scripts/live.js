// Draws each section for the reader's choice: first those in sight, so that the page responds at once.

import { periodsSection, planSection } from "./balances.js";

import { bottlenecksSection, valuesSection } from "./bottlenecks.js";
import { offerChoice } from "./choice.js";
import { unpackedTables } from "./data.js";
import { decisionsSection } from "./decisions.js";
import { demandSection, missesSection } from "./demand.js";
import { filled, note } from "./elements.js";
import { flowsSection } from "./flows.js";
import { moneySection } from "./money.js";
import { blendsSection } from "./recipes.js";
import { shipmentsSection } from "./shipments.js";
import { showTiles } from "./tiles.js";

const SECTIONS = {
  plan: planSection,
  periods: periodsSection,
  demand: demandSection,
  money: moneySection,
  misses: missesSection,
  bottlenecks: bottlenecksSection,
  flows: flowsSection,
  shipments: shipmentsSection,
  decisions: decisionsSection,
  blends: blendsSection,
  values: valuesSection,
};
let latest;

async function showSections(choice) {
  latest = choice;
  document.body.ariaBusy = true;
  showTiles(choice);
  const distance = (section) => {
    const { top, bottom } = section.getBoundingClientRect();
    return Math.max(0, top - innerHeight, -bottom);
  };
  const sections = [...document.querySelectorAll("section")].filter((section) => section.id in SECTIONS);
  for (const section of sections.sort((a, b) => distance(a) - distance(b))) {
    const body = section.querySelector(".body");
    section.querySelector(".scope").textContent = choice.words;
    body.replaceChildren(); // were the section to fail, the figures of an earlier choice must not stay
    try {
      filled(body, SECTIONS[section.id](choice));
      if (!body.firstChild) body.append(note("There is nothing here for this choice."));
    } catch (error) {
      body.append(note("This section could not be drawn. The workbook has its figures."));
      reportError(error);
    }
    await new Promise((resume) => setTimeout(resume));
    if (latest !== choice) return;
  }
  document.body.ariaBusy = false;
}

const unpacked = await unpackedTables();
document.body.classList.add("live");
offerChoice(unpacked, showSections);
