import { type Html, html } from "../../../runtime/display/markup.js";
import { cellFormatter } from "../../../runtime/display/number-format.js";
import { truncateText } from "../../../runtime/display/text-table.js";
import type { TableColumn } from "../columns.js";
import { MAX_TEXT_CHARACTERS } from "../state.js";
import type { Summary } from "../summaries.js";
import { button, counted, type TableView } from "./view.js";

/** Past this many columns, Tab skips the heads but the first, and the arrow keys move among them. */
const MAX_TAB_STOPS = 20;
const LONGEST_LABEL = 40;
const FUNNEL = html`<svg viewBox="0 0 16 16" width="12" height="12" aria-hidden="true"><path d="M1 2h14L9.5 9v5l-3-1.5V9z" fill="currentColor"/></svg>`;

/** A column's name, with the buttons that sort and filter it. */
export function headCell({ columns, state }: TableView, i: number, isNumeric: boolean): Html {
  const { label, canSort } = columns[i];
  const place = state.sort.findIndex(({ column }) => column === i);
  const direction = state.sort[place]?.isDescending ? "descending" : "ascending";
  const arrow = direction === "descending" ? "▼" : "▲";
  const marker =
    place >= 0 && html` <span class="kt-arrow" aria-hidden="true">${arrow}${state.sort.length > 1 && place + 1}</span>`;
  const tabIndex = html`tabindex="${i === 0 || columns.length <= MAX_TAB_STOPS ? 0 : -1}"`;
  const name = html`${truncateText(label, LONGEST_LABEL)}${marker}`;
  const sort = button(
    { do: "sort", column: i },
    name,
    html`class="kt-sort" title="Sort by ${label}. Hold Shift to add it to the sort." ${tabIndex}`,
  );
  const isFiltered = state.filters.some(({ column }) => column === i);
  const isOpen = state.editing === i;
  const filter = button(
    { do: "editFilter", column: isOpen ? undefined : i },
    FUNNEL,
    html`class="kt-funnel${isFiltered && " kt-on"}" aria-label="Filter ${label}" title="Filter" aria-expanded="${String(isOpen)}" ${tabIndex}`,
  );
  const sorted = place >= 0 && html` aria-sort="${direction}"`;
  return html`<th scope="col" data-column="${i}"${isNumeric && html` class="kt-num"`}${sorted}><div class="kt-name">${canSort ? sort : name}${filter}</div></th>`;
}

/** A column's type, and once they are known its nulls and its histogram or commonest values. */
export function summaryCell({ columns, summaries, offersSummaries }: TableView, i: number, isNumeric: boolean): Html {
  const column = columns[i];
  const summary = summaries.get(i);
  const nulls =
    summary &&
    summary.rows > 0 &&
    html`<span title="${counted(summary.nulls)} of ${counted(summary.rows)} rows">${share(summary.nulls, summary.rows)} null</span>`;
  const type = html`<div class="kt-ends"><span title="${column.look.type}">${truncateText(column.look.type, 24)}</span> ${nulls}</div>`;
  const picture =
    !offersSummaries &&
    html`<div class="kt-picture">${summary && [histogram(column, summary), commonest(column, i, summary)]}</div>`;
  return html`<td${isNumeric && html` class="kt-num"`}><div class="kt-summary">${type}${picture}</div></td>`;
}

/** Only none is 0%, and only all is 100%. */
function share(part: number, whole: number): string {
  const percent = Math.round((100 * part) / whole);
  if (percent === 0 && part > 0) return "<1%";
  return percent === 100 && part < whole ? ">99%" : `${percent}%`;
}

function histogram({ label, look }: TableColumn, { histogram: shape }: Summary): Html | undefined {
  if (!shape) return undefined;
  const ends = [shape.least, shape.greatest];
  const isOneDay = shape.least.slice(0, 10) === shape.greatest.slice(0, 10);
  const shortTime = (text: string): string => (isOneDay && text.slice(11, 19)) || text.slice(0, 10);
  const [least, greatest] = ends.map(look.align === "text" ? shortTime : cellFormatter(look, ends));
  const tallest = Math.max(...shape.counts, 1);
  const bars = shape.counts.map((count) => {
    const height = count === 0 ? 0 : Math.max(Math.round((100 * count) / tallest), 5);
    return html`<i style="height:${height}%" title="${counted(count)} rows"></i>`;
  });
  const description = `Histogram of ${label}, from ${least} to ${greatest}: ${shape.counts.join(", ")} rows`;
  return html`<div class="kt-bars" role="img" aria-label="${description}">${bars}</div><div class="kt-ends" aria-hidden="true"><span>${least}</span> <span>${greatest}</span></div>`;
}

function commonest({ label }: TableColumn, column: number, { commonest: values = [], rows }: Summary): Html[] {
  return values.map(({ value, count }) => {
    const shown = value === "" ? '""' : truncateText(value, LONGEST_LABEL);
    const content = html`<span>${shown}</span> <span>${share(count, rows)}</span>`;
    const attributes = html`class="kt-common" style="--kt-share:${Math.round((100 * count) / rows)}%" tabindex="-1" title="Keep the ${counted(count)} rows where ${label} is ${shown}"`;
    // A value that is too long for a filter is refused, and need not be sent whole.
    return button(
      { do: "filter", column, test: "equalTo", value: value.slice(0, MAX_TEXT_CHARACTERS + 1) },
      content,
      attributes,
    );
  });
}
