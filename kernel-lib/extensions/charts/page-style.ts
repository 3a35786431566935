import { INK, ON_DARK } from "./theme.js";

/**
 * A chart that has Vega's own background: a rectangle, or a style if a browser drew it. One with the user's keeps all
 * its colours.
 */
const USUAL = 'svg:is(:has(> rect[fill="white"]), [style*="background-color: white"])';
/** Vega's own colours, which axes and legends have where a user's config replaces ours. */
const GUIDES = ":is(.role-axis, .role-legend, .role-title, .role-row-header, .role-column-header)";

/** That of apps and reports. */
const DARK_PAPER = "#14171c";

/** Rules for the charts that `scope` selects. `either` writes a colour that has a light and a dark form. */
function rules(scope: string, either: (light: string, dark: string) => string, paper: string): string {
  const swaps = [...ON_DARK].flatMap(([light, dark]) =>
    ["fill", "stroke"].map((paint) => `${scope} [${paint}="${light}"] { ${paint}: ${either(light, dark)}; }`),
  );
  return [
    `${scope} { background-color: ${paper} !important; }`,
    `${scope} > rect[fill="white"] { fill: ${paper}; }`,
    `${scope} ${GUIDES} text[fill="#000"] { fill: ${either("#000", ON_DARK.get(INK) ?? "#fff")}; }`,
    `${scope} .role-axis-grid [stroke="#ddd"] { stroke: ${either("#ddd", "#3a404a")}; }`,
    ...swaps,
  ].join("\n");
}

/** Makes an SVG chart inside an element of class `kl-chart` follow the page's `color-scheme`. */
export const CHART_STYLE = rules(`.kl-chart ${USUAL}`, (light, dark) => `light-dark(${light}, ${dark})`, "transparent");

/** A chart for an `<img>`, which no style sheet of the page reaches. It follows the image's `color-scheme`. */
export function withDarkForm(svg: string): string {
  // A page may put white behind its pictures, so this one brings its own background.
  const darkRules = rules(USUAL, (_, dark) => dark, DARK_PAPER);
  const style = `<style>@media screen and (prefers-color-scheme: dark) {\n${darkRules}\n}</style>`;
  return svg.replace(/<\/svg>\s*$/, `${style}</svg>`);
}
