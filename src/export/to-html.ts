import { basename, dirname, parse } from "node:path";
import { escapeHtml } from "../../kernel-lib/display/escape-html.js";
import { highlight } from "../../kernel-lib/display/highlight.js";
import type { Cell } from "../notebook/notebook.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import type { Failure, RunResult } from "../run/run-result.js";
import { outputHtml } from "./html/output-html.js";
import { page, runDate } from "./html/page.js";
import { type Heading, Prose } from "./html/prose.js";

export interface Report {
  title: string;
  /** The first paragraph, as plain text. */
  summary: string;
  html: string;
}

/** A run as one HTML file, which loads nothing and runs no script. */
export function toHtml(run: RunResult, path: string): string {
  return toReport(run, path).html;
}

export function toReport({ notebook, failure }: RunResult, path: string): Report {
  const prose = new Prose(dirname(path));
  const cells = notebook.cells.map((cell) => cellHtml(cell, prose)).filter(Boolean);
  const title = prose.title?.text ?? prose.headings[0]?.text ?? String(notebook.metadata.title ?? parse(path).name);
  const body = [
    "<header>",
    `<h1${prose.title ? ` id="${escapeHtml(prose.title.id)}"` : ""}>${escapeHtml(title)}</h1>`,
    `<p class="byline"><span>${escapeHtml(basename(path))}, run on ${runDate()}</span>`,
    '<label><input type="checkbox" id="show-code" checked> Show code</label></p>',
    "</header>",
    failure ? failureBanner(failure) : "",
    ...notebookWarnings(notebook).map(
      (text) => `<p class="banner" role="note"><b>Warning:</b> ${escapeHtml(text)}</p>`,
    ),
    contents(prose.headings),
    `<main>\n${cells.join("\n")}\n</main>`,
  ];
  return { title, summary: prose.summary, html: page(title, body.filter(Boolean).join("\n")) };
}

function cellHtml(cell: Cell, prose: Prose): string {
  if (cell.source.trim() === "") return "";
  if (cell.cell_type !== "code") {
    return cell.cell_type === "raw"
      ? `<pre>${escapeHtml(cell.source)}</pre>`
      : `<div class="prose">${prose.markdown(cell.source, cell.attachments)}</div>`;
  }
  return [
    `<div class="cell" id="cell:${cell.id}">`,
    `<pre class="source"><code>${highlight(cell.source.trimEnd(), "typescript")}</code></pre>`,
    ...cell.outputs.map((output) => outputHtml(output, prose)),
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
    .map(
      ({ level, id, text }) =>
        `<li${level > top ? ' class="sub"' : ""}><a href="#${encodeURIComponent(id)}">${escapeHtml(text)}</a></li>`,
    );
  return items.length < 3 ? "" : `<nav aria-label="Contents"><b>Contents</b><ol>${items.join("")}</ol></nav>`;
}
