import type { Chart } from "../../extensions/charts/chart.js";
import { withDarkForm } from "../../extensions/charts/page-style.js";
import type { Spec } from "../../extensions/charts/theme.js";
import { host } from "../../host/index.js";
import { cache } from "../cache.js";
import { type Canvas, Html, html } from "../html.js";
import { imageUrl } from "./image.js";

/** The room that a chart's axes and legend usually take beside its plot. */
const MARGINS = 260;
/** Below this width, the legend goes under the plot. */
const NARROW = 520;
/** Widths are rounded down to a multiple of this, so that similar screens share a cached drawing. */
const WIDTH_STEP = 20;

async function render(specJson: string): Promise<string> {
  const { toSvg } = await import("../../extensions/charts/render.js");
  return toSvg(JSON.parse(specJson));
}

/** Most runs draw the same charts again, for this visitor or for another. */
const svgOf = cache(render, { size: 200 });

/** The chart laid out for this much room, so that its text stays readable on a phone. The rest are only scaled. */
function fitted(spec: Spec, room: number): Spec {
  const isRound = Boolean((spec.encoding as Spec | undefined)?.theta);
  if (typeof spec.width !== "number" || spec.projection || isRound) return spec;
  const width = Math.min(Math.floor(room / WIDTH_STEP) * WIDTH_STEP, spec.width + MARGINS);
  const config = spec.config as Record<string, Spec>;
  const legend = width < NARROW ? { ...config.legend, orient: "bottom", columns: 2 } : { ...config.legend };
  return {
    ...spec,
    width,
    // Vega fits the axes, but not a bar's label beyond them.
    padding: { left: 2, top: 8, bottom: 8, right: 30 },
    autosize: { type: "fit-x", contains: "padding" },
    config: {
      ...config,
      legend,
      title: { ...config.title, limit: width - 24 },
      axis: { ...config.axis, labelLimit: 0.4 * width },
    },
  };
}

export async function chartHtml(chart: Chart, { width, view }: Canvas): Promise<Html> {
  const spec = await chart.toSpec();
  const svg = await svgOf(JSON.stringify(fitted(spec, width)));
  const description = String(spec.description ?? "A chart");
  if (!view) {
    return html`<figure class="kl-figure"><img src="${imageUrl(host.bytes.fromText(withDarkForm(svg)))}" alt="${description}"></figure>`;
  }
  // Inside the page, the style sheet can give it dark colours, and its marks' labels can become tooltips.
  return html`<figure class="kl-figure kl-chart" role="img" aria-label="${description}">${new Html(svg)}</figure>`;
}
