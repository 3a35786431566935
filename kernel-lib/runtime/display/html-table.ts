import { steady } from "../../core/values/steady.js";
import { escapeHtml } from "./escape-html.js";
import { footerOf, type Preview, truncateText } from "./text-table.js";

const MAX_PLACES = 6;
const SIGNIFICANT_DIGITS = 6;

/** For a table that can be sorted: wraps the HTML of a column's heading, and gives its `aria-sort`. */
type Heading = (plain: string, column: number) => { html: string; sort?: string };

/** A table for a notebook. Its classes keep JupyterLab from reading `$` in the data as maths. */
export function htmlTable(preview: Preview, truncate: number, heading?: Heading): string {
  const { columns, rows } = preview;
  const aligned = (i: number): string =>
    columns[i].align === "text" ? 'style="text-align:left"' : 'class="num" style="text-align:right"';
  const formats = columns.map(({ align }, i) =>
    align === "fraction" ? fractionFormat(rows.map((row) => row[i])) : (text: string) => truncateText(text, truncate),
  );

  const head = columns.map(({ name, type }, i) => {
    const plain = `${escapeHtml(name)}<br><small style="font-weight:normal;opacity:.65">${escapeHtml(type)}</small>`;
    const { html = plain, sort } = heading?.(plain, i) ?? {};
    const sorted = sort ? ` aria-sort="${sort}"` : "";
    return `<th ${aligned(i)}${sorted}>${html}</th>`;
  });
  const cell = (text: string | null, i: number): string => {
    if (text !== null) return `<td ${aligned(i)}>${escapeHtml(formats[i](text))}</td>`;
    const side = columns[i].align === "text" ? "left" : "right";
    return `<td class="null" style="text-align:${side};opacity:.5">NULL</td>`;
  };
  const body = rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`);
  const footer = rows.length === 0 && !preview.hasMore ? "no rows" : footerOf(preview);

  const table = `<table><thead><tr>${head.join("")}</tr></thead><tbody>${body.join("\n")}</tbody></table>`;
  return `<div class="kindlab-table tex2jax_ignore mathjax_ignore">${table}${footer && `<p>${footer}</p>`}</div>`;
}

/** Text for a notebook that keeps its spacing. */
export function htmlText(text: string): string {
  return `<pre class="tex2jax_ignore mathjax_ignore">${escapeHtml(text)}</pre>`;
}

/** One number of places for a whole column, so that 3.0139779245999974E8 reads 301,397,792.46 and the points align. */
function fractionFormat(texts: readonly (string | null)[]): (text: string) => string {
  const isPlain = (value: number): boolean => value === 0 || (Math.abs(value) >= 1e-5 && Math.abs(value) < 1e15);
  const values = texts.flatMap((text) => (text !== null && isPlain(Number(text)) ? [Number(text)] : []));
  const placesOf = (value: number): number => {
    const wholeDigits = Math.floor(Math.log10(Math.abs(value) || 1)) + 1;
    const enough = Math.min(Math.max(2, SIGNIFICANT_DIGITS - wholeDigits), MAX_PLACES);
    return value.toFixed(enough).split(".")[1].replace(/0+$/, "").length;
  };
  const places = values.reduce((most, value) => Math.max(most, placesOf(value)), 1);
  const useGrouping = values.some((value) => Math.abs(value) >= 10_000);
  const format = new Intl.NumberFormat("en-US", {
    minimumFractionDigits: places,
    maximumFractionDigits: places,
    useGrouping,
  });
  return (text) => {
    const value = Number(text);
    if (isPlain(value)) return format.format(steady(value));
    return Number.isFinite(value) ? value.toExponential(3) : text;
  };
}
