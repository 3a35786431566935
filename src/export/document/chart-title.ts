import { type MimeBundle, VEGA_LITE_MIME } from "../../../kernel-lib/runtime/display/mime.js";

type Lines = string | string[];

interface Chart {
  title?: Lines | { text?: Lines; subtitle?: Lines; orient?: string };
  description?: string;
  config?: { title?: { subtitleColor?: string; subtitleFontSize?: number } };
}

const DRAWN_TITLE = /<g class="mark-text role-title-text".*?<\/g>/gs;
const SIZE = /^(.*?<svg\b[^>]*?) height="([\d.]+)" viewBox="0 0 ([\d.]+) [\d.]+"/s;
const LINE_GAP = 2;

const chartOf = (data: MimeBundle): Chart => (data[VEGA_LITE_MIME] ?? {}) as Chart;

function titleOf(data: MimeBundle): { text?: Lines; subtitle?: Lines; orient?: string } {
  const { title } = chartOf(data);
  return typeof title === "string" || Array.isArray(title) ? { text: title } : (title ?? {});
}

export function chartTitle(data: MimeBundle): string | undefined {
  return [titleOf(data).text ?? []].flat().join(" ") || undefined;
}

export function chartDescription(data: MimeBundle): string | undefined {
  return chartOf(data).description;
}

/** The chart and its picture without the title, which a caption is to carry. A subtitle stays. */
export function withoutChartTitle(data: MimeBundle): MimeBundle {
  const chart = chartOf(data);
  const { text, subtitle, orient = "top" } = titleOf(data);
  const { subtitleColor: color, subtitleFontSize: fontSize } = chart.config?.title ?? {};
  // Vega-Lite draws no subtitle without a title, so it takes the title's place.
  const title = subtitle && { text: subtitle, color, fontSize, fontWeight: "normal" };
  const bundle: MimeBundle = { ...data, [VEGA_LITE_MIME]: { ...chart, title } };
  const svg = data["image/svg+xml"];
  if (typeof svg === "string") bundle["image/svg+xml"] = erased(svg, orient === "top" ? [text].flat().length : 0);
  return bundle;
}

/** Erases the title, and crops the room of so many of its lines. Drawing the chart again would mean loading Vega. */
function erased(svg: string, lines: number): string {
  // The titles of panels come before the chart's own.
  const drawn = [...svg.matchAll(DRAWN_TITLE)].at(-1);
  if (!drawn) return svg;
  const fontSize = Number(/font-size="([\d.]+)/.exec(drawn[0])?.[1] ?? 0);
  const crop = lines * (fontSize + LINE_GAP);
  const rest = svg.slice(0, drawn.index) + svg.slice(drawn.index + drawn[0].length);
  return rest.replace(SIZE, (_, opening: string, height: string, width: string) => {
    const left = Number(height) - crop;
    return `${opening} height="${left}" viewBox="0 ${crop} ${width} ${left}"`;
  });
}
