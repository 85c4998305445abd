// Charts by plotly.js, in colours that the colour-blind can tell apart (Okabe and Ito's).

import { element } from "./elements.js";

export const [BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, GREY, INK] =
  "#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #e6d93c #9aa5b1 #1c2733".split(" ");
export const COLOURS = [BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, GREY];
export const HATCHED = {
  color: "#fff",
  line: { color: RED, width: 1 },
  pattern: { shape: "/", fgcolor: RED },
};
export const DIGITS = ",.5~r";

/** The library reads tags in any text, so each name passes through this. */
export const plain = (name) => name.replace(/[&<>%]/g, (letter) => `&#${letter.charCodeAt(0)};`);
export const clipped = (name, most = 28) => plain(name.length > most ? `${name.slice(0, most - 1)}…` : name);

customElements.define(
  "plan-chart",
  class extends HTMLElement {
    async connectedCallback() {
      const settings = { displayModeBar: false, responsive: true };
      const plot = await globalThis.Plotly.newPlot(this.firstChild, this.traces, this.layout, settings);
      // So that it can shrink to the width of the paper.
      const scalable = () => {
        for (const svg of plot.querySelectorAll(".main-svg")) {
          svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
        }
      };
      plot.on?.("plotly_afterplot", scalable);
      scalable();
    }

    disconnectedCallback() {
      globalThis.Plotly.purge(this.firstChild);
    }
  },
);

export function chart(description, traces, { xaxis, yaxis, ...others }) {
  const axis = { fixedrange: true, automargin: true, gridcolor: "#e8ecf1", zerolinecolor: GREY };
  const layout = {
    height: 260,
    margin: { l: 4, r: 4, t: 8, b: 4 },
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal", itemclick: false },
    hoverlabel: { bgcolor: "#fff", font: { color: INK }, namelength: -1 },
    xaxis: { ...axis, ...xaxis },
    yaxis: { ...axis, ...yaxis },
    ...others,
  };
  const attributes = { role: "img", "aria-label": description, style: `height:${layout.height}px` };
  return Object.assign(element("plan-chart", attributes, element("div")), { traces, layout });
}

/** Bars that stack, and lines, over the periods or sites across. A series that is all zero is left out. */
export function chartAcross(choice, description, series, unit, { xaxis, yaxis, ...layout } = {}) {
  const x = choice.across.labels.map(plain);
  // A bar of no height would still show its outline.
  const trace = ({ name, y, type = "bar", ...rest }) => ({
    ...rest,
    type,
    name: plain(name),
    x,
    y: type === "bar" ? y.map((value) => value || null) : y,
  });
  const traces = series.filter((each) => each && (each.always || each.y.some(Boolean)));
  return chart(description, traces.map(trace), {
    barmode: "relative",
    hovermode: "x unified",
    showlegend: true,
    xaxis: { type: "category", showgrid: false, nticks: 16, ...xaxis },
    yaxis: { title: { text: plain(unit), standoff: 8 }, tickformat: ",~r", hoverformat: DIGITS, ...yaxis },
    ...layout,
  });
}

/** A line through periods. Sites have no order, so they get points alone. */
export function lineSeries(choice, name, y, color = INK) {
  const mode = choice.across.key === "site" ? "markers" : y.length > 30 ? "lines" : "lines+markers";
  return { name, y, type: "scatter", mode, line: { color, width: 2 }, marker: { color, size: 6 } };
}
