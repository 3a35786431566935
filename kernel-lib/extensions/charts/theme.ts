/** A piece of a Vega-Lite specification. */
export type Spec = Record<string, unknown>;

/** Neighbours differ in lightness as well as hue, so that they stay apart for colour-blind readers. */
export const PALETTE = [
  "#3567b0",
  "#ec8b2d",
  "#2f9e83",
  "#cf4a5c",
  "#8a6bc1",
  "#d9b83a",
  "#62b5e0",
  "#96664a",
  "#e58fbd",
  "#7d8794",
];
export const INK = "#2b3038";
export const MUTED = "#667080";

/** In pixels, unless the user or the kind of chart says otherwise. */
export const CHART_SIZE = { width: 560, height: 300 };
export const PANEL_SIZE = { width: 220, height: 160 };
/** The widest that a chart grows by itself. */
export const FULL_WIDTH = 640;

/** The look of every chart. It keeps to what Vega-Lite 5 knows, since that is what JupyterLab draws. */
export const THEME: Spec = {
  background: "white",
  padding: 12,
  font: "Helvetica, Arial, sans-serif",
  view: { stroke: null },
  title: {
    anchor: "start",
    fontSize: 15,
    color: INK,
    offset: 14,
    subtitleColor: MUTED,
    subtitleFontSize: 11,
    subtitlePadding: 5,
  },
  axis: {
    labelFontSize: 11,
    labelColor: INK,
    labelPadding: 4,
    labelLimit: 260,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titleColor: MUTED,
    titlePadding: 8,
    gridColor: "#e8ebef",
    domainColor: "#b6bdc7",
    tickColor: "#b6bdc7",
  },
  axisBand: { ticks: false, labelPadding: 9 },
  legend: {
    labelFontSize: 11,
    labelColor: INK,
    labelLimit: 220,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titleColor: MUTED,
  },
  header: { labelFontSize: 12, labelColor: INK, labelFontWeight: "bold" },
  mark: { color: PALETTE[0] },
  text: { color: INK, fontSize: 11 },
  range: { category: PALETTE },
};
