import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { TableColumn } from "./columns.js";
import { conditionOf, type Filter, TESTS } from "./filters.js";
import type { Action } from "./protocol.js";

export const MAX_PAGE_SIZE = 1000;
const MAX_FILTERS = 50;
export const MAX_TEXT_CHARACTERS = 1000;

export interface SortKey {
  readonly column: number;
  readonly isDescending: boolean;
}

/** All that a user has chosen. Columns are known by their positions. */
export interface TableState {
  readonly sort: readonly SortKey[];
  readonly filters: readonly Filter[];
  readonly search: string;
  /** From 0. One past the end, such as Infinity, means the last. */
  readonly page: number;
  readonly pageSize: number;
  /** The column whose filter form is open. */
  readonly editing?: number;
  readonly showsCode: boolean;
  readonly chart: { readonly x?: number; readonly y?: number };
}

export function firstState(pageSize: number): TableState {
  return { sort: [], filters: [], search: "", page: 0, pageSize, showsCode: false, chart: {} };
}

/** The state after an action, which comes from a page and so may hold anything. */
export function nextState(state: TableState, action: Action, columns: readonly TableColumn[]): TableState {
  const position = (sent: unknown): number => {
    if (typeof sent === "number" && columns[sent]) return sent;
    throw invalidArgument("The table has no such column.");
  };
  switch (action.do) {
    case "sort": {
      const { canSort, label } = columns[position(action.column)];
      if (!canSort) throw invalidArgument(`${label} holds maps, which have no order.`);
      return { ...state, sort: nextSort(state.sort, action.column, action.add === true), page: 0 };
    }
    case "page":
      return { ...state, page: nextPage(state.page, action.to) };
    case "pageSize":
      return { ...state, pageSize: checkPageSize(Number(action.value)), page: 0 };
    case "search":
      return { ...state, search: checkText(action.value).replaceAll("\n", " ").trim(), page: 0 };
    case "editFilter":
      return { ...state, editing: action.column === undefined ? undefined : position(action.column) };
    case "filter": {
      const value = TESTS.get(action.test)?.takesValue ? checkText(action.value) : "";
      const filter = { column: position(action.column), test: action.test, value };
      conditionOf(columns[filter.column], filter);
      const others = state.filters.filter((it) => JSON.stringify(it) !== JSON.stringify(filter));
      if (others.length >= MAX_FILTERS)
        throw invalidArgument(`A table takes ${MAX_FILTERS} filters. Remove one first.`);
      return { ...state, filters: [...others, filter], editing: undefined, page: 0 };
    }
    case "removeFilter":
      return { ...state, filters: state.filters.filter((_, i) => i !== action.index), page: 0 };
    case "reset":
      return { ...state, sort: [], filters: [], search: "", editing: undefined, page: 0 };
    case "toggleCode":
      return { ...state, showsCode: !state.showsCode };
    case "chart": {
      const column = action.value === "" ? undefined : position(Number(action.value));
      return { ...state, chart: { ...state.chart, [action.axis === "y" ? "y" : "x"]: column } };
    }
    default:
      throw invalidArgument("The page sent a message that this table does not know.");
  }
}

export function checkPageSize(pageSize: number): number {
  if (Number.isInteger(pageSize) && pageSize >= 1 && pageSize <= MAX_PAGE_SIZE) return pageSize;
  throw invalidArgument(`A table's pageSize is from 1 to ${MAX_PAGE_SIZE}, not ${pageSize}.`);
}

function checkText(sent: unknown): string {
  if (typeof sent === "string" && sent.length <= MAX_TEXT_CHARACTERS) return sent;
  throw invalidArgument(`A search or a filter takes text of at most ${MAX_TEXT_CHARACTERS} characters.`);
}

/** A column goes from unsorted to ascending, to descending, and back. */
function nextSort(sort: readonly SortKey[], column: number, keepsOthers: boolean): SortKey[] {
  const keys = keepsOthers ? sort : sort.filter((key) => key.column === column);
  const present = keys.find((key) => key.column === column);
  if (!present) return [...keys, { column, isDescending: false }];
  if (present.isDescending) return keys.filter((key) => key !== present);
  return keys.map((key) => (key === present ? { column, isDescending: true } : key));
}

function nextPage(page: number, to: string): number {
  if (to === "next") return page + 1;
  if (to === "previous") return Math.max(page - 1, 0);
  return to === "last" ? Number.POSITIVE_INFINITY : 0;
}
