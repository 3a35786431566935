import type { TableOptions as Formats, Table } from "../../api/table.js";
import { LiveTable } from "../../extensions/explore/live-table.js";
import { checkPageSize, firstState } from "../../extensions/explore/state.js";
import { withFormats } from "../../frame/verbs/formatted-table.js";
import { previewOf } from "../../frame/verbs/show.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { htmlTable } from "../../runtime/display/html-table.js";
import type { Place } from "../container.js";
import { type Element, Html, html } from "../html.js";

export interface TableOptions extends Pick<Formats, "columns" | "locale"> {
  /** Rows on a page: 10 unless given. */
  pageSize?: number;
  /** Tells apart tables that have the same columns. */
  key?: string;
}

const LONGEST_CELL = 200;

/** The live table of a notebook. A visitor's sort and filters last from run to run, while its columns stay the same. */
export function tableElement({ run, path }: Place, table: Table, { pageSize = 10, key }: TableOptions): Element {
  checkPageSize(pageSize);
  const { frame, look } = table;
  const id = run.idFor(path, "table", key ?? frame.columns.join());
  const { visitor } = run;
  if (!visitor) return () => stillHtml(table, pageSize);

  const schema = JSON.stringify([frame.dtypes, pageSize]);
  const before = visitor.tables.get(id);
  const state = before?.schema === schema ? before.table.state : firstState(pageSize);
  const source = { frame, formats: look.formats, code: currentFrontEnd().codeOf?.(frame) };
  const live = new LiveTable(id, source, state, visitor.send);
  run.signal.throwIfAborted();
  run.tables.set(id, live);
  visitor.tables.set(id, { schema, table: live });
  return async () => html`<div class="kt" data-key="${id}" data-table="${id}">${await live.whole()}</div>`;
}

async function stillHtml({ frame, look }: Table, pageSize: number): Promise<Html> {
  const preview = withFormats(await previewOf(frame, pageSize), look.formats);
  const table = new Html(htmlTable({ ...preview, hasMore: false }, LONGEST_CELL));
  const counted = (count: number): string => count.toLocaleString("en-US");
  const extent =
    preview.hasMore && html`<div class="kl-pager">Rows 1–${counted(pageSize)} of ${counted(await frame.count())}</div>`;
  return html`<div><div class="kl-table">${table}</div>${extent}</div>`;
}
