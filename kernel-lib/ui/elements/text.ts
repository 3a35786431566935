import { readFile } from "node:fs/promises";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { fileError } from "../../io/files/file-error.js";
import { localPath } from "../../io/files/local-path.js";
import { once } from "../../runtime/once.js";
import { Html, html } from "../html.js";

// Each library here loads when it is first needed.

const markdownIt = once(async () => {
  const [{ default: MarkdownIt }, { highlight }] = await Promise.all([
    import("markdown-it"),
    import("../../runtime/display/highlight.js"),
  ]);
  // An image in Markdown would load from another host.
  return new MarkdownIt({ html: false, highlight }).disable("image");
});

/** A value that is shown as text. A promise there is always a forgotten `await`. */
export function asText(value: unknown): string {
  if (value instanceof Promise) {
    throw invalidArgument("An app was given a promise to show. Put `await` before the value.");
  }
  return String(value);
}

export async function markdownHtml(source: string): Promise<Html> {
  return html`<div class="kl-prose">${new Html((await markdownIt()).render(source))}</div>`;
}

export async function codeHtml(code: string, language: string): Promise<Html> {
  const { highlight } = await import("../../runtime/display/highlight.js");
  return html`<pre class="kl-code" tabindex="0"><code>${new Html(highlight(code, language))}</code></pre>`;
}

/** MathML, which browsers draw with no script and no font of ours. */
export async function mathHtml(tex: string): Promise<Html> {
  const { default: temml } = await import("temml");
  return html`<div class="kl-math">${new Html(temml.renderToString(tex, { displayMode: true, throwOnError: true }))}</div>`;
}

const IMAGE_TYPES: readonly [magic: RegExp, type: string][] = [
  [/^\x89PNG/, "png"],
  [/^\xff\xd8\xff/, "jpeg"],
  [/^GIF8/, "gif"],
  [/^RIFF.{4}WEBP/s, "webp"],
  [/<svg[\s>]/, "svg+xml"],
];

export function imageUrl(bytes: Uint8Array): string {
  const content = Buffer.from(bytes);
  const [, type] = IMAGE_TYPES.find(([magic]) => magic.test(content.toString("latin1", 0, 1000))) ?? [];
  if (!type) throw invalidArgument("An image must be a PNG, JPEG, GIF, WebP or SVG.");
  return `data:image/${type};base64,${content.toString("base64")}`;
}

export async function imageHtml(source: string | Uint8Array, caption: string | undefined): Promise<Html> {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw invalidArgument(`An image is a path or bytes, not ${describeValue(source)}.`);
  }
  const bytes =
    typeof source === "string"
      ? await readFile(localPath(source)).catch((error) => Promise.reject(fileError(error, "read", source)))
      : source;
  return html`<figure class="kl-figure"><img src="${imageUrl(bytes)}" alt="${caption ?? ""}">${caption && html`<figcaption>${caption}</figcaption>`}</figure>`;
}

export interface MetricOptions {
  /** The change, such as 12 or "-3%". It is green if it rises, and red if it falls. */
  delta?: number | string;
  /** Whether a fall is the good news. */
  inverse?: boolean;
}

const written = (value: unknown): string =>
  typeof value === "number"
    ? value.toLocaleString("en-US", { maximumFractionDigits: Math.abs(value) < 1 ? 3 : 2 })
    : asText(value);

export function metricHtml(label: string, value: unknown, { delta, inverse = false }: MetricOptions): Html {
  const change = delta === undefined ? "" : written(delta);
  const falls = /^\W*[-−]/.test(change);
  const isFlat = !/[1-9]/.test(change);
  const mood = isFlat ? "" : falls === inverse ? "kl-good" : "kl-bad";
  return html`<div class="kl-metric"><div class="kl-label">${label}</div><div class="kl-figure-value">${written(value)}</div>${
    change && html`<div class="kl-delta ${mood}">${isFlat ? "" : falls ? "▼ " : "▲ "}${change}</div>`
  }</div>`;
}
