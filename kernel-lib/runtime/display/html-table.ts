import { escapeHtml } from "./escape-html.js";
import { readableColumns } from "./readable-columns.js";
import { footerOf, type Preview, truncateText } from "./text-table.js";

/** Tells a report that the numbers are final. Those of version 0.1 are not, and it writes them anew. */
export const FORMATTED_CLASS = "kindlab-formatted";

/**
 * A table for a notebook. It names no colour, so it takes the theme's, and it scrolls where it would have to wrap. Its
 * classes keep JupyterLab from reading `$` in the data as maths.
 */
export function htmlTable(preview: Preview, truncate: number): string {
  const columns = readableColumns(preview);
  const aligned = (i: number): string =>
    columns[i].isNumeric ? 'class="num" style="text-align:right"' : 'style="text-align:left"';

  const head = columns.map(({ label }, i) => {
    const type = `<br><small style="font-weight:normal;opacity:.65">${escapeHtml(preview.columns[i].type)}</small>`;
    const plain = escapeHtml(label) + (preview.hidesTypes ? "" : type);
    return `<th ${aligned(i)}>${plain}</th>`;
  });
  const cell = (row: number, i: number): string => {
    const { cells, isNumeric, gaps } = columns[i];
    const text = cells[row];
    if (text !== null && isNumeric) return `<td ${aligned(i)}>${escapeHtml(text)}${gapHtml(gaps?.[row])}</td>`;
    if (text !== null) return `<td ${aligned(i)}>${escapeHtml(truncateText(text, truncate))}</td>`;
    return `<td class="null" style="text-align:${isNumeric ? "right" : "left"};opacity:.6">NULL</td>`;
  };
  const body = preview.rows.map((cells, row) => `<tr>${cells.map((_, i) => cell(row, i)).join("")}</tr>`);
  const footer = body.length === 0 && !preview.hasMore ? "no rows" : footerOf(preview);

  const style = "width:max-content;table-layout:auto;margin-left:0;font-variant-numeric:tabular-nums";
  const table = `<table style="${style}"><thead><tr>${head.join("")}</tr></thead><tbody>${body.join("\n")}</tbody></table>`;
  const classes = `kindlab-table ${FORMATTED_CLASS} tex2jax_ignore mathjax_ignore`;
  return `<div class="${classes}" style="overflow-x:auto">${table}${footer && `<p>${footer}</p>`}</div>`;
}

/** Room as wide as so many digits. It holds no character, so a number is copied as it is. */
export const gapHtml = (digits = 0): string => (digits > 0 ? `<span style="padding-left:${digits}ch"></span>` : "");

/** Text for a notebook that keeps its spacing. */
export function htmlText(text: string): string {
  return `<pre class="tex2jax_ignore mathjax_ignore">${escapeHtml(text)}</pre>`;
}
