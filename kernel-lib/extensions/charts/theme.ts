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
/** From low to high. It follows viridis, but stops short of shades that a white or a dark page would swallow. */
export const SHADES = ["#d8c831", "#5bb966", "#2a9aa8", "#6468dc"];
export const INK = "#2b3038";
export const MUTED = "#667080";
export const LAND = "#e6e9ee";
/** Parts slices, cells and countries. It is not quite white, so that a dark page can tell it from a user's white. */
export const SEAM = "#fefefe";
const GRID = "#e8ebef";
const AXIS = "#b6bdc7";

/** What each of our colours becomes on a dark page. Any other colour is the user's, or reads on both, and is kept. */
export const ON_DARK: ReadonlyMap<string, string> = new Map([
  [INK, "#e6e9ee"],
  [MUTED, "#aab3c0"],
  [LAND, "#474e59"],
  [SEAM, "#24272d"],
  [GRID, "rgba(255, 255, 255, 0.12)"],
  [AXIS, "#717a87"],
  [PALETTE[0], "#5b8fdb"],
  [PALETTE[7], "#b07d5e"],
]);

/** In pixels, unless the user or the kind of chart says otherwise. */
export const CHART_SIZE = { width: 560, height: 300 };
export const PANEL_SIZE = { width: 220, height: 160 };
/** The widest that a chart grows by itself. */
export const FULL_WIDTH = 640;

/**
 * The look of every chart. It keeps to what Vega-Lite 5 knows, since that is what JupyterLab draws. It names no
 * background, so that is white unless JupyterLab's dark theme gives its own.
 */
export const THEME: Spec = {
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
    gridColor: GRID,
    domainColor: AXIS,
    tickColor: AXIS,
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
  rule: { color: INK },
  text: { color: INK, fontSize: 11 },
  range: { category: PALETTE },
};
