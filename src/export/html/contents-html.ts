import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { contentsOf } from "../document/contents.js";
import type { FrontMatter } from "../document/front-matter.js";
import type { Heading } from "./prose.js";

const ENTRY = /(<a href="#([^"]*)"><span class="entry">[^<]*<\/span><span class="page">)(?=<\/span>)/g;

/** Each entry has room for a page number, which only print shows. */
export function contentsHtml(headings: readonly Heading[], front: FrontMatter): string {
  const items = contentsOf(headings, front).map(({ depth, id, text }) => {
    const opening = `<li${depth > 1 ? ' class="sub"' : ""} data-depth="${depth}">`;
    const entry = `<span class="entry">${escapeHtml(text)}</span><span class="page"></span>`;
    return `${opening}<a href="#${encodeURIComponent(id)}">${entry}</a></li>`;
  });
  if (items.length === 0) return "";
  return `<nav aria-label="Contents"><b>${escapeHtml(front.words.contents)}</b><ol>${items.join("")}</ol></nav>`;
}

/** The report with page numbers in its contents. `pages` has them by what follows the `#` of a link. */
export function withPageNumbers(html: string, pages: ReadonlyMap<string, number>): string {
  return html.replace(ENTRY, (_, opening: string, anchor: string) => opening + (pages.get(anchor) ?? ""));
}
