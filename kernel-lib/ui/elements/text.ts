import { invalidArgument } from "../../core/errors/kindlab-error.js";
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
