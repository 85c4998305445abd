// The headline figures of a part of the plan. Those of the whole plan are in the page already.

import { rankedMaxima } from "./bottlenecks.js";
import { groups, objective, plan, siteName, sum } from "./data.js";
import { meanShare } from "./demand.js";
import { element, filled } from "./elements.js";
import { moneyLines } from "./money.js";
import { amountOf, counted, figure, inMoney, perCent } from "./numbers.js";

const tiles = document.getElementById("tiles");
const wholeTiles = [...tiles.children];

export function showTiles(choice) {
  if (choice.isWhole) return filled(tiles, wholeTiles);
  const tile = (label, value, remark) =>
    element("div", { class: "tile" }, label, element("b", {}, value), remark);
  const cash = (value) => inMoney(value, plan.currency);
  const share = (value) => `${figure(perCent(value))}%`;
  const whole = wholeTiles[0].querySelector("b").textContent;
  const [sales, demands, equipment] = ["margins", "sales", "utilisation"].map((table) => choice.lines(table));
  const [revenue, met] = [sum(sales, "revenue"), 1 - meanShare(demands, "short")];
  const amount = (lines, key) => amountOf(choice.item, sum(lines, key));
  const sold = choice.item
    ? amount(sales, "sold")
    : counted(
        groups(
          sales.filter((line) => line.sold),
          "thing",
        ).length,
        "item",
      );
  const used = sum(equipment, (line) => line.used / line.available) / equipment.length;
  const [worst] = rankedMaxima(choice);
  const place = choice.manySites && worst?.site >= 0 ? `at ${siteName(worst.site)}: ` : "";
  return filled(tiles, [
    tile(objective, cash(sum(moneyLines(choice), "value")), `of ${whole} in the whole plan`),
    revenue && tile("Sales", cash(revenue), `of ${sold}`),
    met >= 0 &&
      tile("Demand met", share(met), choice.item ? `${amount(demands, "short")} short` : "mean of the items"),
    used >= 0 && tile("Capacity in use", share(used), "mean of the equipment"),
    worst && tile("Tightest bottleneck", worst.label, `${place}1% more gains ${cash(worst.gain)}`),
  ]);
}
