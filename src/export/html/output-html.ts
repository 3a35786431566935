import { withDarkForm } from "../../../kernel-lib/extensions/charts/page-style.js";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { highlight } from "../../../kernel-lib/runtime/display/highlight.js";
import { VEGA_LITE_MIME } from "../../../kernel-lib/runtime/display/mime.js";
import { errorLines } from "../../notebook/error-lines.js";
import type { DisplayOutput, Output } from "../../notebook/notebook.js";
import type { Caption } from "../document/markup.js";
import { ansiHtml } from "./ansi-html.js";
import { figureHtml } from "./html-markup.js";
import { bundleImage } from "./images.js";
import type { Prose } from "./prose.js";

/** One output of a cell, in the richest of its forms. */
export function outputHtml(
  output: Output,
  prose: Prose,
  { caption, alt, isStill }: { caption?: Caption; alt?: string; isStill?: boolean },
): string {
  if (output.output_type === "stream") return terminalText(output.text, output.name === "stderr" ? "stderr" : "");
  if (output.output_type === "error") return terminalText(errorLines(output), "error");

  const { "text/html": html, "text/markdown": markdown, "text/plain": text, "application/json": json } = output.data;
  const image = imageHtml(output, alt, isStill);
  if (caption) return figureHtml(caption, prose.inline(caption.text), image ?? prose.html(String(html)));
  if (image) return `<figure class="output">${image}</figure>`;
  if (typeof html === "string") return `<div class="output">${prose.html(html)}</div>`;
  if (typeof markdown === "string") return `<div class="prose">${prose.markdown(markdown)}</div>`;
  if (json !== undefined) return `<pre class="output">${highlight(JSON.stringify(json, null, 2), "json")}</pre>`;
  if (text !== undefined) return terminalText(String(text), "");
  return `<p class="absent">This output (${escapeHtml(Object.keys(output.data).join(", "))}) shows only in a notebook.</p>`;
}

function terminalText(text: string, kind: string): string {
  // A browser drops one line break after <pre>.
  return `<pre class="${`output ${kind}`.trim()}">\n${ansiHtml(text.trimEnd())}</pre>`;
}

function imageHtml({ data, metadata }: DisplayOutput, description?: string, isStill?: boolean): string | undefined {
  const chart = data[VEGA_LITE_MIME] as { description?: string } | undefined;
  const svg = data["image/svg+xml"];
  const followsTheme = chart && !isStill && typeof svg === "string";
  const image = bundleImage(followsTheme ? { "image/svg+xml": withDarkForm(svg) } : data);
  if (!image) return undefined;
  const fallback = chart ? "Chart" : "Image";
  const alt = String(description ?? chart?.description ?? data["text/plain"] ?? fallback);
  const width = Number((metadata[image.type] as { width?: number } | undefined)?.width);
  let attributes = `src="${image.url}" alt="${escapeHtml(alt)}"`;
  if (width > 0) attributes += ` width="${width}"`;
  if (chart && !isStill) attributes += ` data-chart="${escapeHtml(JSON.stringify(chart))}"`;
  return `<img ${attributes}>`;
}
