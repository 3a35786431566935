import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute } from "../html/elements.js";
import { childrenOf } from "./html-tree.js";

/** As HTML limits them. */
const MAX_COLUMN_SPAN = 1000;

export interface GridCell {
  readonly element: Tree.Element;
  readonly row: number;
  readonly column: number;
  readonly columnSpan: number;
  readonly rowSpan: number;
}

/** A table with its spans laid out: a cell is in each place that it covers, and a short row has gaps. */
export interface Grid {
  readonly rows: readonly (readonly (GridCell | undefined)[])[];
  readonly columnCount: number;
  readonly headRows: number;
}

export function gridOf(table: Tree.Element): Grid {
  const rowsIn = (section: string): Tree.Element[] => childrenOf(table, section).flatMap((it) => childrenOf(it, "tr"));
  const head = rowsIn("thead");
  const all = [...head, ...rowsIn("tbody"), ...rowsIn("tfoot")];
  const rows = all.map((): (GridCell | undefined)[] => []);
  for (const [row, tr] of all.entries()) {
    let column = 0;
    for (const element of childrenOf(tr, "td", "th")) {
      while (rows[row][column]) column++;
      const columnSpan = spanOf(element, "colspan", MAX_COLUMN_SPAN);
      const rowSpan = spanOf(element, "rowspan", all.length - row);
      const cell = { element, row, column, columnSpan, rowSpan };
      for (const covered of rows.slice(row, row + rowSpan)) {
        for (let i = column; i < column + columnSpan; i++) covered[i] ??= cell;
      }
    }
  }
  const startsWithHeadings = rows.length > 1 && rows[0].every((cell) => cell?.element.tagName === "th");
  return {
    rows,
    columnCount: rows.reduce((most, row) => Math.max(most, row.length), 0),
    headRows: head.length || Number(startsWithHeadings),
  };
}

function spanOf(cell: Tree.Element, name: string, most: number): number {
  const span = Number.parseInt(attribute(cell, name) ?? "", 10);
  return span > 1 ? Math.min(span, most) : 1;
}
