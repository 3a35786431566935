import { escapeHtml } from "../../../kernel-lib/runtime/display/escape-html.js";
import { FORMATTED_CLASS, gapHtml } from "../../../kernel-lib/runtime/display/html-table.js";
import type { ReadableColumn } from "../../../kernel-lib/runtime/display/readable-columns.js";
import { HEADING_BREAK, hasLongWord, isRoomy, isShortText, scaleFor, splitColumns } from "./fit-page.js";
import type { ReportTable } from "./read-table.js";

/** A table for `TABLE_STYLE`. On pages, one that is too wide comes in parts, one under the other. */
export function tableHtml({ columns, note }: ReportTable, isPaged: boolean): string {
  const parts = isPaged ? splitColumns(columns) : [columns];
  const scale = parts.reduce((least, part) => Math.min(least, scaleFor(part)), 1);
  const tables = parts.map((part) => partHtml(part, scale));
  const continued = '<p class="continued">The same rows, with further columns:</p>';
  const footer = note && `<p>${escapeHtml(note)}</p>`;
  return `<div class="kindlab-table ${FORMATTED_CLASS}">${tables.join(continued)}${footer}</div>`;
}

function partHtml(columns: readonly ReadableColumn[], scale: number): string {
  const head = columns.map(headingHtml).join("");
  const cells = columns.map(cellsHtml);
  const rows = (cells[0] ?? []).map((_, row) => `<tr>${cells.map((column) => column[row]).join("")}</tr>`);
  const style = scale < 1 ? ` style="--fit:${scale.toFixed(2)}"` : "";
  const roomy = isRoomy(columns) ? ' class="roomy"' : "";
  return `<table${roomy}${style}><thead><tr>${head}</tr></thead><tbody>${rows.join("\n")}</tbody></table>`;
}

function headingHtml({ label, isNumeric }: ReadableColumn): string {
  const pieces = label.split(HEADING_BREAK).map(breakable);
  return `<th scope="col"${isNumeric ? ' class="num" style="text-align:right"' : ""}>${pieces.join("<wbr>")}</th>`;
}

const breakable = (text: string): string =>
  hasLongWord(text) ? `<span class="long">${escapeHtml(text)}</span>` : escapeHtml(text);

function cellsHtml({ cells, isNumeric, gaps }: ReadableColumn): string[] {
  const right = ' style="text-align:right"';
  return cells.map((text, row) => {
    if (text === null) return `<td class="null"${isNumeric ? right : ""}>NULL</td>`;
    if (isNumeric) return `<td class="num"${right}>${escapeHtml(text)}${gapHtml(gaps?.[row])}</td>`;
    return isShortText(text) ? `<td>${escapeHtml(text)}</td>` : `<td class="wraps">${breakable(text)}</td>`;
  });
}
