import { type Html, html } from "../../../runtime/display/markup.js";
import { type ReadableColumn, readableColumns } from "../../../runtime/display/readable-columns.js";
import { truncateText } from "../../../runtime/display/text-table.js";
import { headCell, summaryCell } from "./head.js";
import { codePanel, filterChips, filterForm } from "./panels.js";
import { button, counted, option, sends, type TableView } from "./view.js";

const LONGEST_CELL = 60;
const LONGEST_TOOLTIP = 1000;
const PAGE_SIZES = [10, 20, 50, 100];

/** The content of a live table's element. */
export function drawTable(view: TableView): Html {
  return html`${[toolbar(view), filterChips(view), filterForm(view), codePanel(view), problem(view), grid(view), pager(view)]}`;
}

function toolbar({ state, offersSummaries, isDownloading }: TableView): Html {
  const isChanged = state.sort.length > 0 || state.filters.length > 0 || state.search !== "";
  const look = (key: string): Html => html`class="kt-button" data-key="${key}"`;
  const search = html`<input type="search" ${sends({ do: "search" })} aria-label="Search the table" placeholder="Search" value="${state.search}">`;
  const buttons = [
    isChanged && button({ do: "reset" }, "Reset", look("reset")),
    offersSummaries && button({ do: "summarise" }, "Summarise", html`${look("summarise")} title="Computes every row"`),
    button({ do: "toggleCode" }, "Code", html`${look("code")} aria-expanded="${String(state.showsCode)}"`),
    button({ do: "download" }, isDownloading ? "Preparing…" : "Download CSV", look("download")),
  ];
  return html`<div class="kt-bar" data-key="tools">${search}${buttons}</div>`;
}

function problem({ problem: text, canRetry }: TableView): Html | false {
  if (!text) return false;
  const retry = canRetry && button({ do: "show" }, "Try again", html`class="kt-button"`);
  return html`<div class="kt-bar kt-problem" data-key="problem"><span role="alert">${text}</span>${retry}</div>`;
}

function grid(view: TableView): Html {
  const rows = view.page?.rows ?? [];
  const columns = readableColumns({ columns: view.columns.map(({ look }) => look), rows, hasMore: false });
  const names = columns.map(({ isNumeric }, i) => headCell(view, i, isNumeric));
  const summaries = columns.map(({ isNumeric }, i) => summaryCell(view, i, isNumeric));
  const body = rows.map((row, r) => html`<tr>${columns.map((column, i) => cell(column, r, row[i]))}</tr>`);
  return html`<div class="kt-scroll" data-key="grid" tabindex="0" role="region" aria-label="Table"><table><thead><tr>${names}</tr><tr>${summaries}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** A value that has been rounded or cut is whole in its tooltip. */
function cell({ cells, isNumeric }: ReadableColumn, row: number, exact: string | null): Html {
  const text = cells[row];
  const side = isNumeric ? "kt-num" : "kt-text";
  if (text === null || exact === null) return html`<td class="${side} kt-null">NULL</td>`;
  const shown = isNumeric ? text : truncateText(text, LONGEST_CELL).replace(/\r?\n/g, "↵");
  const tooltip = shown !== exact && html` title="${truncateText(exact, LONGEST_TOOLTIP)}"`;
  return html`<td class="${side}"${tooltip}>${shown}</td>`;
}

function pager(view: TableView): Html {
  const { page, pageSize } = view.state;
  const hasMore = view.page?.hasMore === true;
  const turn = (to: "first" | "previous" | "next" | "last", label: string, isEnabled: boolean): Html =>
    // A button that is only marked as disabled keeps the keyboard's focus.
    button({ do: "page", to }, label, html`class="kt-button" aria-disabled="${String(!isEnabled)}"`);
  const sizes = [...new Set([...PAGE_SIZES, pageSize])].sort((a, b) => a - b);
  const options = sizes.map((size) => option(size, `${size} rows`, size === pageSize));
  const hasPages = page > 0 || hasMore;
  const controls = [
    (hasPages || (view.total ?? 0) > PAGE_SIZES[0]) &&
      html`<select ${sends({ do: "pageSize" })} aria-label="Rows on a page">${options}</select>`,
    hasPages && [
      turn("first", "First", page > 0),
      turn("previous", "Previous", page > 0),
      turn("next", "Next", hasMore),
      turn("last", "Last", hasMore),
    ],
  ];
  return html`<div class="kt-bar kt-pager" data-key="pager"><span role="status">${status(view)}</span>${controls}</div>`;
}

function status({ state, page, total, columns }: TableView): string {
  const width = columns.length === 1 ? "1 column" : `${counted(columns.length)} columns`;
  if (!page) return width;
  const isFiltered = state.filters.length > 0 || state.search !== "";
  if (page.rows.length === 0) return `${isFiltered ? "No rows match" : "No rows"} · ${width}`;
  const start = state.page * state.pageSize;
  const extent = total === undefined ? "and more" : `of ${counted(total)}`;
  return `Rows ${counted(start + 1)}–${counted(start + page.rows.length)} ${extent} · ${width}`;
}
