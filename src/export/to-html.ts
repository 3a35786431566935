import { basename, dirname, parse } from "node:path";
import { escapeHtml } from "../../kernel-lib/runtime/display/escape-html.js";
import { highlight } from "../../kernel-lib/runtime/display/highlight.js";
import { isHidden } from "../notebook/cell-marks.js";
import type { Cell } from "../notebook/notebook.js";
import { notebookFindings } from "../notebook/notebook-findings.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import { runRecordOf } from "../notebook/run-record.js";
import type { Failure, RunResult } from "../run/run-result.js";
import { findingsHtml, recordHtml } from "./html/closing.js";
import { chartScript } from "./html/live-charts.js";
import { outputHtml } from "./html/output-html.js";
import { page, runDate } from "./html/page.js";
import { type Heading, Prose } from "./html/prose.js";
import type { ExportOptions } from "./outline.js";
import { asShown, authorsOf, Captions } from "./outline.js";

export interface Report {
  title: string;
  /** The first paragraph, as plain text. */
  summary: string;
  html: string;
}

export interface ReportOptions extends Omit<ExportOptions, "target"> {
  /** For printing: charts stay images, and the page has no script. */
  readonly isStill?: boolean;
}

/** A run as one HTML file, which loads nothing and runs no script of the notebook's. */
export function toReport({ notebook, failure }: RunResult, options: ReportOptions): Report {
  const { path, hidesCode, isStill } = options;
  const prose = new Prose(dirname(path));
  const captions = new Captions();
  const cells = notebook.cells
    .map((cell) => cellHtml(cell, prose, captions, options))
    .filter(Boolean)
    .join("\n");
  const title = prose.title?.text ?? prose.headings[0]?.text ?? String(notebook.metadata.title ?? parse(path).name);
  const findings = notebookFindings(notebook).map((it) => ({
    ...it,
    link: isHidden(it.cell, "cell") ? undefined : `#cell:${it.cell.id}`,
  }));
  const byline = [authorsOf(notebook), `${basename(path)}, run on ${runDate()}`].filter(Boolean).join(" · ");
  const titleId = prose.title ? ` id="${escapeHtml(prose.title.id)}"` : "";
  const body = [
    "<header>",
    `<h1${titleId}>${escapeHtml(title)}</h1>`,
    `<p class="byline"><span>${escapeHtml(byline)}</span>`,
    hidesCode ? "" : '<label><input type="checkbox" id="show-code" checked> Show code</label>',
    "</p></header>",
    failure ? failureBanner(failure) : "",
    ...notebookWarnings(notebook).map(
      (text) => `<p class="banner" role="note"><b>Warning:</b> ${escapeHtml(text)}</p>`,
    ),
    contents(prose.headings),
    `<main>\n${cells}\n</main>`,
    findingsHtml(findings),
    recordHtml(runRecordOf(notebook)),
  ];
  const script = !isStill && cells.includes(' data-chart="') ? chartScript() : undefined;
  return { title, summary: prose.summary, html: page(title, body.filter(Boolean).join("\n"), script) };
}

function cellHtml(cell: Cell, prose: Prose, captions: Captions, { hidesCode, isStill }: ReportOptions): string {
  if (cell.source.trim() === "" || isHidden(cell, "cell")) return "";
  if (cell.cell_type === "raw") return `<pre>${escapeHtml(cell.source)}</pre>`;
  if (cell.cell_type !== "code") return `<div class="prose">${prose.markdown(cell.source, cell.attachments)}</div>`;
  const visible = asShown(cell, hidesCode);
  const shown = captions.of(visible, prose.headings.at(-1)?.text ?? prose.title?.text ?? "");
  return [
    `<div class="cell" id="cell:${cell.id}">`,
    hidesCode || isHidden(cell, "input")
      ? ""
      : `<pre class="source"><code>${highlight(cell.source.trimEnd(), "typescript")}</code></pre>`,
    ...shown.map((caption, i) => outputHtml(visible.outputs[i], prose, { caption, isStill })),
    "</div>",
  ].join("\n");
}

function failureBanner({ cell, message }: Failure): string {
  const where = cell ? ` The run ended at <a href="#cell:${cell.id}">cell ${cell.number}</a>.` : "";
  return `<p class="banner failed" role="alert"><b>This report is incomplete.</b>${where}\n${escapeHtml(message.split("\n")[0])}</p>`;
}

/** The two highest levels of heading. A report with fewer than three needs no list. */
function contents(headings: Heading[]): string {
  const top = Math.min(...headings.map(({ level }) => level));
  const items = headings
    .filter(({ level }) => level <= top + 1)
    .map(({ level, id, text }) => {
      const opening = level > top ? '<li class="sub">' : "<li>";
      return `${opening}<a href="#${encodeURIComponent(id)}">${escapeHtml(text)}</a></li>`;
    });
  return items.length < 3 ? "" : `<nav aria-label="Contents"><b>Contents</b><ol>${items.join("")}</ol></nav>`;
}
