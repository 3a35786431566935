import { escapeHtml } from "../../kernel-lib/runtime/display/escape-html.js";
import { page, runDate } from "./html/page.js";

export interface IndexEntry {
  title: string;
  summary: string;
  /** The report's name in the index's folder. A notebook that could not be read has none. */
  file?: string;
  seconds?: number;
  failure?: string;
  usesStandIn?: boolean;
}

/** The page that lists the reports of `npm start`. */
export function indexPage(entries: IndexEntry[]): string {
  const header = `<header><h1>Reports</h1><p class="byline">Run on ${runDate()}</p></header>`;
  return page("Reports", `${header}\n<main>\n${entries.map(entryHtml).join("\n")}\n</main>`);
}

function entryHtml({ title, summary, file, seconds, failure, usesStandIn }: IndexEntry): string {
  const name = file ? `<a href="${encodeURIComponent(file)}">${escapeHtml(title)}</a>` : escapeHtml(title);
  let status = failure ? "Failed" : "Finished";
  const preposition = failure ? "after" : "in";
  if (seconds !== undefined) status += ` ${preposition} ${seconds.toFixed(1)} s`;
  const statusClass = failure ? "failed" : "done";
  let badges = `<span class="badge ${statusClass}">${status}</span>`;
  if (usesStandIn) badges += ' <span class="badge">Stand-in data: the figures are not real</span>';

  let content = `<h2>${name}</h2>`;
  if (summary) content += `<p>${escapeHtml(summary)}</p>`;
  content += `<p>${badges}</p>`;
  if (failure) content += `<pre class="error">${escapeHtml(failure)}</pre>`;
  return `<article>${content}</article>`;
}
