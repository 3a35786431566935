import type { TableColumn } from "./columns.js";
import { conditionOf, searchCondition } from "./filters.js";
import type { TableState } from "./state.js";
import { method, type Term } from "./term.js";

export function conditionsOf({ filters, search }: TableState, columns: readonly TableColumn[]): Term[] {
  const conditions = filters.map((filter) => conditionOf(columns[filter.column], filter));
  return search ? [...conditions, searchCondition(columns, search)] : conditions;
}

/** Nulls come last either way, since a page of them says nothing. */
export function sortKeysOf({ sort }: TableState, columns: readonly TableColumn[]): Term[] {
  return sort.map(({ column, isDescending }) => method(columns[column].term, isDescending ? "desc" : "asc_nulls_last"));
}
