// The network of shipments between sites.

import { BLUE, chart, clipped, GREY, ORANGE, plain } from "./charts.js";
import { moneyColumn, numberColumn, siteColumn, thingColumn, unitColumn } from "./columns.js";
import { having, highest, largestFirst, plan, sharedUnit, siteName, sum, totals } from "./data.js";
import { element, note } from "./elements.js";
import { listing } from "./listing.js";
import { amountOf, figure } from "./numbers.js";

const MOST_ROUTES = 80;
const MOST_NAMED = 60;
const BEND = 0.22; // to the right, so that the two directions of a route stay apart
const STEPS = [0, 0.15, 0.3, 0.45, 0.55, 0.7, 0.85, 1];
const ARROW_AT = 0.55;

export function shipmentsSection(choice) {
  const lanes = totals(choice.lines("shipments"), ["thing", "site", "to"], ["amount", "cost"]);
  if (!lanes.length) return [];
  const isOneUnit = sharedUnit(lanes) !== undefined;
  for (const lane of lanes) lane.size = Math.abs(lane.amount) * (isOneUnit ? 1 : lane.thing.worth);
  const ranked = largestFirst(lanes, "size");
  const routes = largestFirst(totals(ranked, ["site", "to"], ["size"]), "size");
  const hidden = { visible: false };
  const layout = {
    height: Math.min(540, 260 + 30 * plan.sites.length),
    xaxis: hidden,
    yaxis: { ...hidden, scaleanchor: plan.places.to_scale ? "x" : undefined },
    margin: { l: 30, r: 30, t: 8, b: 4 },
    hovermode: "closest",
  };
  const traces = [
    ...routes.slice(0, MOST_ROUTES).map((route) => arrow(route, routes[0].size)),
    ...dots(routes),
  ];
  const columns = [
    thingColumn("Item"),
    siteColumn("From"),
    siteColumn("To", "to"),
    numberColumn("Amount", "amount"),
    unitColumn,
    moneyColumn("Cost", "cost"),
  ];
  return [
    note(
      `The wider an arrow, the more it carries${isOneUnit ? "" : ", by worth"}.`,
      !plan.places.to_scale && "Sites stand near those that they have lanes to: this is not a map.",
      routes.length > MOST_ROUTES &&
        `These are the ${MOST_ROUTES} busiest of ${figure(routes.length)} routes.`,
    ),
    element(
      "div",
      { class: "beside" },
      chart("Shipments between sites", traces, layout),
      listing(ranked, columns),
    ),
  ];
}

function arrow(route, largest) {
  const [from, to] = [route.site, route.to].map((site) => plan.places.points[site]);
  const way = [to[0] - from[0], to[1] - from[1]];
  const right = [way[1], -way[0]];
  const along = (axis) => STEPS.map((t) => from[axis] + t * way[axis] + BEND * t * (1 - t) * right[axis]);
  const width = 1 + 9 * (route.size / largest || 0);
  const loads = route.lines
    .slice(0, 8)
    .map(({ thing, amount }) => `${thing.name}: ${amountOf(thing, amount)}`);
  const words = [`${siteName(route.site)} → ${siteName(route.to)}`, ...loads].map(plain).join("<br>");
  return {
    x: along(0),
    y: along(1),
    mode: "lines+markers",
    line: { width, color: `${GREY}90`, shape: "spline" },
    marker: {
      symbol: "arrow",
      angleref: "previous",
      size: STEPS.map((t) => (t === ARROW_AT ? 10 + 1.5 * width : 0)),
      color: "#5d6b7a",
      opacity: 1,
    },
    hovertext: words,
    hoverinfo: STEPS.map((t) => (t % 1 ? "text" : "skip")),
    showlegend: false,
  };
}

function dots(routes) {
  const sites = plan.sites.map((name, site) => {
    const [sent, received] = ["site", "to"].map((key) => sum(having(routes, key, site), "size"));
    return { name, point: plan.places.points[site], net: Math.sign(sent - received), size: sent + received };
  });
  const most = highest(sites, "size");
  const kinds = [
    [1, "Sends more", "square", BLUE],
    [-1, "Receives more", "circle", ORANGE],
    [0, "Neither", "diamond", GREY],
  ];
  return kinds.map(([net, name, symbol, color]) => {
    const own = having(sites, "net", net);
    const size = (site) => 9 + 15 * Math.sqrt(site.size / most || 0);
    return {
      name,
      x: own.map((site) => site.point[0]),
      y: own.map((site) => site.point[1]),
      text: own.map((site) => clipped(site.name)),
      mode: sites.length > MOST_NAMED ? "markers" : "markers+text",
      textposition: "top center",
      textfont: { shadow: "1px 1px 2px #fff, -1px -1px 2px #fff" },
      cliponaxis: false,
      marker: { symbol, color, size: own.map(size), opacity: 1, line: { color: "#fff", width: 1.5 } },
      hoverinfo: "text",
    };
  });
}
