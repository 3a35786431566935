import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import type { Author } from "../document/authors.js";
import type { FrontMatter } from "../document/front-matter.js";
import type { Prose } from "./prose.js";

const paragraph = (className: string, html: string | undefined): string =>
  html ? `<p class="${className}">${html}</p>` : "";

function authorHtml({ name, affiliations, email }: Author, prose: Prose): string {
  const lines = [`<span class="name">${prose.inline(name)}</span>`];
  for (const affiliation of affiliations) lines.push(`<span class="affiliation">${escapeHtml(affiliation)}</span>`);
  if (email) lines.push(`<span class="email">${escapeHtml(email)}</span>`);
  return paragraph("author", lines.join(" "));
}

/** What comes between the title and the byline. In print it is on the title page. */
export function titleDetails(front: FrontMatter, prose: Prose): string {
  const { subtitle, authors, date, abstract, keywords, words } = front;
  const abstractTitle = paragraph("abstract-title", escapeHtml(words.abstract));
  const parts = [
    paragraph("subtitle", subtitle && prose.inline(subtitle)),
    authors.length > 0 && `<div class="authors">${authors.map((it) => authorHtml(it, prose)).join("")}</div>`,
    paragraph("date", date && escapeHtml(date)),
    abstract && `<section class="abstract">${abstractTitle}${prose.markdown(abstract)}</section>`,
    keywords.length > 0 && paragraph("keywords", `<b>${words.keywords}:</b> ${escapeHtml(keywords.join(", "))}`),
  ];
  return parts.filter(Boolean).join("\n");
}
