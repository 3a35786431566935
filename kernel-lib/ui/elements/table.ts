import type { DataFrame } from "../../api/data-frame.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isOrderable } from "../../core/plan/type-traits.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { previewOf } from "../../frame/verbs/show.js";
import { htmlTable } from "../../runtime/display/html-table.js";
import type { Place } from "../container.js";
import { type Canvas, type Element, Html, html, setter } from "../html.js";

export interface TableOptions {
  /** Rows on a page: 10 unless given. */
  pageSize?: number;
  /** Tells apart tables that have the same columns. */
  key?: string;
}

/** `sort` is a column's number from 1, negative for descending, and 0 for the DataFrame's own order. */
interface Position {
  sort: number;
  page: number;
}

const MAX_PAGE_SIZE = 1000;
const LONGEST_CELL = 200;

/** A table that the engine sorts and pages, so that only one page's rows ever leave it. */
export function tableElement({ run, path }: Place, df: DataFrame, { pageSize = 10, key }: TableOptions): Element {
  if (!Number.isInteger(pageSize) || pageSize < 1 || pageSize > MAX_PAGE_SIZE) {
    throw invalidArgument(`A table's pageSize is from 1 to ${MAX_PAGE_SIZE}, not ${pageSize}.`);
  }
  const { output } = df.plan;
  const canSort = (number: number): boolean => output[number - 1] !== undefined && isOrderable(output[number - 1].type);
  const accept = (sent: unknown): Position | undefined => {
    const { sort, page } = Object(sent);
    const isValid =
      Number.isSafeInteger(page) && page >= 0 && Number.isInteger(sort) && (sort === 0 || canSort(Math.abs(sort)));
    return isValid ? { sort, page } : undefined;
  };
  const id = run.idFor(path, "table", key ?? df.columns.join());
  const { sort, page: wanted } = run.read(id, { label: "The table", accept }, { sort: 0, page: 0 });

  return async (canvas) => {
    let sorted = df;
    if (sort !== 0) {
      const column = columnFor(df, output[Math.abs(sort) - 1]);
      sorted = df.orderBy(sort > 0 ? column.asc_nulls_last() : column.desc());
    }
    let total = wanted > 0 ? await df.count() : undefined;
    const page = Math.min(wanted, Math.max(0, Math.ceil((total ?? 0) / pageSize) - 1));
    const preview = await previewOf(sorted.offset(page * pageSize), pageSize);
    total ??= preview.hasMore ? await df.count() : preview.rows.length;

    const heading = (content: string, i: number): { html: string; sort?: string } => {
      const { arrow, ariaSort, nextSort } = sortStateOf(i + 1, sort);
      const marker = arrow && html`<span aria-hidden="true">${arrow}</span>`;
      const button = setter(canvas, id, { sort: nextSort, page: 0 }, html`${marker}${new Html(content)}`, "kl-sort");
      return { html: canSort(i + 1) ? button.text : content, sort: ariaSort };
    };
    const table = new Html(htmlTable({ ...preview, hasMore: false }, LONGEST_CELL, heading));
    const rows = { offset: page * pageSize, count: preview.rows.length, total, hasMore: preview.hasMore };
    const pager = total > pageSize && pagerHtml(canvas, id, { sort, page }, rows);
    return html`<div data-key="${id}"><div class="kl-table" tabindex="0" role="region" aria-label="Table">${table}</div>${pager}</div>`;
  };
}

/** Clicks on a heading go from unsorted to ascending, to descending, and back. */
function sortStateOf(column: number, sort: number): { arrow?: string; ariaSort?: string; nextSort: number } {
  if (sort === column) return { arrow: "▲ ", ariaSort: "ascending", nextSort: -column };
  if (sort === -column) return { arrow: "▼ ", ariaSort: "descending", nextSort: 0 };
  return { nextSort: column };
}

interface ShownRows {
  offset: number;
  count: number;
  total: number;
  hasMore: boolean;
}

function pagerHtml(canvas: Canvas, id: string, { sort, page }: Position, rows: ShownRows): Html {
  const button = (label: string, target: number, isEnabled: boolean): Html => {
    if (isEnabled) return setter(canvas, id, { sort, page: target }, label, "kl-button");
    // A button that is only marked as disabled keeps the keyboard's focus.
    return setter(canvas, id, { sort, page }, label, "kl-button", html`aria-disabled="true"`);
  };
  const format = (count: number): string => count.toLocaleString("en-US");
  const status = `Rows ${format(rows.offset + 1)}–${format(rows.offset + rows.count)} of ${format(rows.total)}`;
  const buttons = canvas.view && [button("Previous", page - 1, page > 0), button("Next", page + 1, rows.hasMore)];
  return html`<div class="kl-pager"><span role="status">${status}</span>${buttons}</div>`;
}
