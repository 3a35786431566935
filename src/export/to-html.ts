import { basename, dirname, parse } from "node:path";
import { escapeHtml } from "../../kernel-lib/runtime/display/escape-html.js";
import { highlight } from "../../kernel-lib/runtime/display/highlight.js";
import type { Notebook } from "../notebook/notebook.js";
import { notebookFindings } from "../notebook/notebook-findings.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import { runRecordOf } from "../notebook/run-record.js";
import type { Failure, RunResult } from "../run/run-result.js";
import { type Block, type Document, type DocumentCell, toDocument } from "./document/document.js";
import type { Paper } from "./document/front-matter.js";
import type { Problem, SourceOptions } from "./document/read-source.js";
import { findingsHtml, footnotesHtml, recordHtml } from "./html/closing.js";
import { contentsHtml } from "./html/contents-html.js";
import { textOf } from "./html/elements.js";
import { HTML_MARKUP } from "./html/html-markup.js";
import { chartScript } from "./html/live-charts.js";
import { outputHtml } from "./html/output-html.js";
import { page, runDate } from "./html/page.js";
import { Prose } from "./html/prose.js";
import { safeFragment } from "./html/safe-fragment.js";
import { titleDetails } from "./html/title-block.js";
import { withReportTables } from "./tables/report-tables.js";

export interface Report {
  title: string;
  /** The first paragraph, as plain text. */
  summary: string;
  html: string;
  paper: Paper;
  problems: readonly Problem[];
}

export interface ReportOptions extends SourceOptions {
  /** For printing: charts stay images, and the page has no script. */
  readonly isStill?: boolean;
}

/** A run as one HTML file, which loads nothing and runs no script of the notebook's. */
export function toReport(run: RunResult, options: ReportOptions): Report {
  const { path, isStill } = options;
  // A Word document divides its wide tables itself, for its own fonts.
  const notebook = withReportTables(run.notebook, { isPaged: isStill && !/\.docx$/i.test(options.target ?? "") });
  const document = toDocument({ ...run, notebook }, options, HTML_MARKUP);
  const { front, problems } = document;
  const prose = new Prose(dirname(path), { hasTitle: Boolean(front.title) });
  const details = titleDetails(front, prose);
  const main = mainHtml(document, prose, options);
  const title = titleOf(document, prose, notebook, path);
  const titleId = prose.title ? ` id="${escapeHtml(prose.title.id)}"` : "";
  const body = [
    `<header class="title-block">\n<h1 class="title"${titleId}>${title.html}</h1>`,
    details,
    `${bylineHtml(document, path)}</header>`,
    run.failure ? failureBanner(run.failure) : "",
    ...notebookWarnings(notebook).map(
      (text) => `<p class="banner" role="note"><b>Warning:</b> ${escapeHtml(text)}</p>`,
    ),
    contentsHtml(prose.headings, front),
    `<main>\n${main}\n</main>`,
    footnotesHtml(document.footnotes, front.words.notes, prose),
    findingsHtml(linkedFindings(notebook, document)),
    recordHtml(runRecordOf(notebook)),
  ];
  const script = !isStill && main.includes(' data-chart="') ? chartScript() : undefined;
  const html = page(title.text, body.filter(Boolean).join("\n"), script, { lang: front.lang, paper: front.paper.name });
  return { title: title.text, summary: prose.summary, html, paper: front.paper, problems };
}

function titleOf({ front }: Document, prose: Prose, notebook: Notebook, path: string): { text: string; html: string } {
  if (front.title) {
    const html = prose.inline(front.title);
    const text = safeFragment(html.replace(/<sup class="footnote-ref">.*?<\/sup>/g, "")).childNodes.map(textOf);
    return { text: text.join(""), html };
  }
  const text = prose.title?.text ?? prose.headings[0]?.text ?? String(notebook.metadata.title ?? parse(path).name);
  return { text, html: escapeHtml(text) };
}

function bylineHtml({ cells }: Document, path: string): string {
  const toggle = '<label><input type="checkbox" id="show-code" checked> Show code</label>';
  const made = escapeHtml(`${basename(path)}, run on ${runDate()}`);
  return `<p class="byline"><span>${made}</span>${cells.some(({ code }) => code) ? toggle : ""}</p>`;
}

function mainHtml({ cells, closing }: Document, prose: Prose, options: ReportOptions): string {
  const parts = cells.map((cell) => cellHtml(cell, prose, options));
  if (closing) parts.push(`<div class="prose">${prose.markdown(closing)}</div>`);
  return parts.join("\n");
}

function cellHtml({ cell, code, blocks, isMoved }: DocumentCell, prose: Prose, { isStill }: ReportOptions): string {
  const blockHtml = (block: Block): string => {
    if (block.kind === "raw") return `<pre>${escapeHtml(block.text)}</pre>`;
    if (block.kind === "output") return outputHtml(block.output, prose, { ...block, isStill });
    const attachments = cell.cell_type === "code" ? undefined : cell.attachments;
    return `<div class="prose">${prose.markdown(block.markdown, attachments)}</div>`;
  };
  const parts = blocks.map(blockHtml);
  if (cell.cell_type !== "code" || isMoved) return parts.join("\n");
  const source = code ? `<pre class="source"><code>${highlight(code.text, code.language)}</code></pre>` : "";
  return [`<div class="cell" id="cell:${cell.id}">`, source, ...parts, "</div>"].join("\n");
}

/** A finding links to its cell, if the report has it. */
function linkedFindings(notebook: Notebook, { cells }: Document): Parameters<typeof findingsHtml>[0] {
  const shown = new Set(cells.map(({ cell }) => cell.id));
  return notebookFindings(notebook).map((it) => ({
    ...it,
    link: shown.has(it.cell.id) ? `#cell:${it.cell.id}` : undefined,
  }));
}

function failureBanner({ cell, message }: Failure): string {
  const where = cell ? ` The run ended at <a href="#cell:${cell.id}">cell ${cell.number}</a>.` : "";
  return `<p class="banner failed" role="alert"><b>This report is incomplete.</b>${where}\n${escapeHtml(message.split("\n")[0])}</p>`;
}
