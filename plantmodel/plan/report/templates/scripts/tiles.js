// The headline figures of a part of the plan. Those of the whole plan are in the page already.

import { rankedMaxima } from "./bottlenecks.js";
import { objective, plan, siteName, sum } from "./data.js";
import { meanShare } from "./demand.js";
import { element, filled } from "./elements.js";
import { moneyLines } from "./money.js";
import { figure, inMoney, perCent } from "./numbers.js";

const tiles = document.getElementById("tiles");
const wholeTiles = [...tiles.children];

export function showTiles(choice) {
  if (choice.isWhole) return filled(tiles, wholeTiles);
  const tile = (label, value, remark) =>
    element("div", { class: "tile" }, label, element("b", {}, value), remark);
  const cash = (value) => inMoney(value, plan.currency);
  const share = (value) => `${figure(perCent(value))}%`;
  const whole = wholeTiles[0].querySelector("b").textContent;
  const revenue = sum(choice.lines("margins"), "revenue");
  const [met, equipment] = [1 - meanShare(choice.lines("sales"), "short"), choice.lines("utilisation")];
  const used = sum(equipment, (line) => line.used / line.available) / equipment.length;
  const [worst] = rankedMaxima(choice);
  const place = choice.manySites && worst?.site >= 0 ? `at ${siteName(worst.site)}: ` : "";
  return filled(tiles, [
    tile(objective, cash(sum(moneyLines(choice), "value")), `of ${whole} in the whole plan`),
    revenue && tile("Sales", cash(revenue), choice.words),
    met >= 0 && tile("Demand met", share(met), choice.item ? choice.words : "mean of the items"),
    used >= 0 && tile("Capacity in use", share(used), "mean of the equipment"),
    worst && tile("Tightest bottleneck", worst.label, `${place}1% more gains ${cash(worst.gain)}`),
  ]);
}
