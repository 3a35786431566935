import type { Finding } from "../../../kernel-lib/extensions/checks/finding.js";
import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { withCode } from "../../../kernel-lib/runtime/display/notice.js";
import type { RunRecord } from "../../notebook/run-record.js";
import { recordLines } from "../../notebook/run-record.js";
import type { Prose } from "./prose.js";

/** Each note is Markdown, and ends with a link back to its mark. */
export function footnotesHtml(notes: readonly string[], title: string, prose: Prose): string {
  if (notes.length === 0) return "";
  const items = notes.map((note, index) => {
    const back = ` <a class="footnote-back" href="#fnref:${index + 1}" aria-label="Back to the text">↩︎</a>`;
    const html = prose.markdown(note).trimEnd();
    return `<li id="fn:${index + 1}">${html.replace(/(<\/p>)?$/, `${back}$1`)}</li>`;
  });
  return `<section class="footnotes"><h2 id="kindlab-notes">${title}</h2><ol>${items.join("\n")}</ol></section>`;
}

/** The findings of the method checks, if there are any. One that has a cell links to it. */
export function findingsHtml(findings: readonly (Finding & { isAllowed?: boolean; link?: string })[]): string {
  const items = findings.map(({ rule, message, isAllowed, link }) => {
    const name = link ? `<a href="${escapeHtml(link)}">${escapeHtml(rule)}</a>` : escapeHtml(String(rule));
    const label = isAllowed ? `${name} (allowed)` : name;
    return `<p class="banner finding"><b>${label}:</b> ${withCode(message)}</p>`;
  });
  return items.length ? `<h2 id="kindlab-findings">Findings</h2>\n${items.join("\n")}` : "";
}

export function recordHtml(record: RunRecord | undefined): string {
  const lines = record ? recordLines(record) : [];
  if (lines.length === 0) return "";
  const rows = lines.map(([name, values]) => {
    const definitions = values.map((value) => `<dd>${escapeHtml(value)}</dd>`);
    return `<dt>${name}</dt>${definitions.join("")}`;
  });
  return `<h2 id="kindlab-record">How this was made</h2>\n<dl class="record">${rows.join("\n")}</dl>`;
}
