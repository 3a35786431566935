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
  const time = seconds === undefined ? "" : ` ${failure ? "after" : "in"} ${seconds.toFixed(1)} s`;
  return [
    `<article><h2>${name}</h2>`,
    summary && `<p>${escapeHtml(summary)}</p>`,
    `<p><span class="badge ${failure ? "failed" : "done"}">${failure ? "Failed" : "Finished"}${time}</span>`,
    usesStandIn ? ' <span class="badge">Stand-in data: the figures are not real</span>' : "",
    "</p>",
    failure ? `<pre class="error">${escapeHtml(failure)}</pre>` : "",
    "</article>",
  ].join("");
}
