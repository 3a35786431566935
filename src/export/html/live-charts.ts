import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Draws each chart over its image, with tooltips. Expressions in a chart are interpreted, and never run as code. */
const DRAW = `
const tip = Object.assign(document.body.appendChild(document.createElement("div")), { className: "tip", hidden: true });
function tooltip(_, event, __, value) {
  tip.hidden = value === null || value === undefined || value === "";
  if (tip.hidden) return;
  tip.textContent = typeof value === "object" ? Object.entries(value).map((pair) => pair.join(": ")).join("\\n") : value;
  tip.style.left = Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20) + "px";
  tip.style.top = event.clientY + 12 + "px";
}
const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (!isIntersecting) continue;
    watcher.unobserve(target);
    const container = Object.assign(document.createElement("div"), { className: "live kl-chart" });
    const { spec } = vegaLite.compile(JSON.parse(target.dataset.chart));
    const followsTheme = spec.background === "white";
    if (followsTheme) spec.background = "transparent";
    const flow = vega.parse(spec, null, { ast: true });
    const view = new vega.View(flow, { renderer: "svg", container, hover: true, tooltip, expr: expressionInterpreter });
    view.runAsync().then(() => {
      // The page's style knows a chart with the usual background by this element, which only a saved one has.
      if (followsTheme) container.querySelector("svg").insertAdjacentHTML("beforeend", '<rect fill="white"/>');
      target.replaceWith(container);
    });
  }
}, { rootMargin: "400px" });
for (const image of document.querySelectorAll("img[data-chart]")) watcher.observe(image);
`;

/** A file that lies beside a package's entry point. */
function readBundle(name: string, file: string): string {
  const entry = createRequire(import.meta.url).resolve(name);
  const code = readFileSync(join(dirname(entry), file), "utf8");
  return code.replace(/\/\/# sourceMappingURL=.*/, "");
}

/** The one script of a page that has charts. */
export function chartScript(): string {
  // The interpreter comes only as a module. Its imports are all in Vega's own bundle.
  const interpreter = readBundle("vega-interpreter", "vega-interpreter.js")
    .replace(/^import (\{.*\}) from .*$/m, "const $1 = vega;")
    .replace(/^export \{ (\w+) as expressionInterpreter \};$/m, "const expressionInterpreter = $1;");
  const parts = [
    readBundle("vega", "vega.min.js"),
    readBundle("vega-lite", "vega-lite.min.js"),
    `(() => {${interpreter}\n${DRAW}})()`,
  ];
  return parts
    .join(";\n")
    .replace(/<(?=\/script|!--)/gi, "\\x3c")
    .replaceAll("\r", "");
}
