import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import type { Caption, Heading, Markup } from "../document/markup.js";
import type { Image } from "../document/parts.js";
import { markdownIt } from "./markdown-it.js";

const inline = (markdown: string): string => markdownIt.renderInline(markdown);
const idOf = (id: string | undefined): string => (id ? ` id="${escapeHtml(id)}"` : "");
const hrefOf = (id: string): string => `href="#${escapeHtml(id)}"`;

/** A figure or a table with its caption. `text` is the caption's, as HTML. */
export function figureHtml({ kind, name, ids }: Caption, text: string, content: string): string {
  const [id, ...others] = ids;
  const anchors = others.map((it) => `<span${idOf(it)}></span>`).join("");
  const label = name && (text ? `<b>${name}.</b> ` : `<b>${name}</b>`);
  const caption = `<figcaption>${anchors}${label ?? ""}${text}</figcaption>`;
  if (kind === "fig") return `<figure class="output"${idOf(id)}>${content}${caption}</figure>`;
  return `<figure class="table"${idOf(id)}>${caption}<div class="output">${content}</div></figure>`;
}

/** The heading stays Markdown, and `Prose` takes its label from the span. */
function heading({ level, text, number, id, isUnlisted }: Heading): string {
  const shownNumber = number ? `<span class="section-number">${number}</span> ` : "";
  const label =
    id || isUnlisted ? `<span class="section-label${isUnlisted ? " unlisted" : ""}"${idOf(id)}></span>` : "";
  return `${"#".repeat(level)} ${shownNumber}${text}${label}`;
}

function image({ alt, destination, width }: Image): string {
  const html = inline(`![${alt}](${destination})`);
  const length = /^([\d.]+)(%|px|cm|mm|in|em)?$/.exec(width ?? "");
  return length ? html.replace(/^<img /, `<img style="width:${length[1]}${length[2] ?? "px"}" `) : html;
}

function equation(tex: string, numbered?: { id: string; number: string }): string | undefined {
  // A pair of `$$` in two rows of a table, such as price ratings, is no maths.
  if (!numbered && !/^\s*\n/.test(tex)) return undefined;
  // On one line, no part of it can be taken for a list or a heading.
  const maths = `$$${tex.replace(/(?<!\\)%.*\n/g, "\n").replace(/\s*\n\s*(?:> *)*/g, " ")}$$`;
  if (!numbered) return maths;
  return `<span class="equation"${idOf(numbered.id)}>${maths}<span class="equation-number">(${numbered.number})</span></span>`;
}

export const HTML_MARKUP: Markup = {
  heading,
  image,
  equation,
  float: (caption, content) => figureHtml(caption, inline(caption.text), `\n\n${content}\n\n`),
  callout: (type, title, content) =>
    `<div class="callout callout-${type}"><p class="callout-title">${inline(title)}</p>\n\n${content}\n\n</div>`,
  crossReference: (id, text) => `<a class="xref" ${hrefOf(id)}>${text}</a>`,
  citation: (text) => `<span class="citation">${text}</span>`,
  link: (id, text) => `<a ${hrefOf(id)}>${text}</a>`,
  unresolved: (text) => `<mark class="unresolved">${text}</mark>`,
  footnote: (number, isFirstUse) =>
    `<sup class="footnote-ref"><a href="#fn:${number}"${idOf(isFirstUse ? `fnref:${number}` : undefined)}>${number}</a></sup>`,
  references(references) {
    const entries = references.map(({ id, text }) => `<p class="reference"${idOf(id)}>${inline(text)}</p>`);
    return `<div id="refs" class="references">${entries.join("\n")}</div>`;
  },
  pageBreak: '<div class="page-break"></div>',
};
