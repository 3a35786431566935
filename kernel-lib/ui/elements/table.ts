import type { DataFrame } from "../../api/data-frame.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isOrderable } from "../../core/plan/type-traits.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { previewOf } from "../../frame/verbs/show.js";
import { htmlTable } from "../../runtime/display/html-table.js";
import type { Place } from "../container.js";
import { type Element, Html, html, setter } from "../html.js";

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
    const column = sort === 0 ? undefined : columnFor(df, output[Math.abs(sort) - 1]);
    const sorted = column ? df.orderBy(sort > 0 ? column.asc_nulls_last() : column.desc()) : df;
    let total = wanted > 0 ? await df.count() : undefined;
    const page = Math.min(wanted, Math.max(0, Math.ceil((total ?? 0) / pageSize) - 1));
    const preview = await previewOf(sorted.offset(page * pageSize), pageSize);
    total ??= preview.hasMore ? await df.count() : preview.rows.length;

    const heading = (content: string, i: number): { html: string; sort?: string } => {
      const direction = Math.abs(sort) === i + 1 ? Math.sign(sort) : 0;
      const next = { sort: [0, i + 1, -i - 1][direction + 1], page: 0 };
      const label = html`${direction !== 0 && html`<span aria-hidden="true">${direction > 0 ? "▲ " : "▼ "}</span>`}${new Html(content)}`;
      return {
        html: canSort(i + 1) ? setter(canvas, id, next, label, "kl-sort").text : content,
        sort: ["descending", undefined, "ascending"][direction + 1],
      };
    };
    const table = new Html(htmlTable({ ...preview, hasMore: false }, LONGEST_CELL, heading));
    // A button that is only marked as disabled keeps the keyboard's focus.
    const turn = (to: number, label: string, isPossible: boolean): Html =>
      setter(
        canvas,
        id,
        { sort, page: isPossible ? to : page },
        label,
        "kl-button",
        !isPossible && html`aria-disabled="true"`,
      );
    const [first, last, all] = [page * pageSize + 1, page * pageSize + preview.rows.length, total].map((it) =>
      it.toLocaleString("en-US"),
    );
    const buttons = canvas.view && [turn(page - 1, "Previous", page > 0), turn(page + 1, "Next", preview.hasMore)];
    const pager =
      total > pageSize &&
      html`<div class="kl-pager"><span role="status">Rows ${first}–${last} of ${all}</span>${buttons}</div>`;
    return html`<div data-key="${id}"><div class="kl-table" tabindex="0" role="region" aria-label="Table">${table}</div>${pager}</div>`;
  };
}
