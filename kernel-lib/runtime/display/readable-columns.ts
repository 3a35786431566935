import { cellFormatter } from "./number-format.js";
import { statisticsOf, summaryCells } from "./summary-cells.js";
import type { Preview } from "./text-table.js";

/** A column as a reader sees it. */
export interface ReadableColumn {
  readonly label: string;
  /** Numbers stand to the right, and are never cut or broken. */
  readonly isNumeric: boolean;
  readonly cells: readonly (string | null)[];
  /** Where whole numbers stand among fractions: the room after each cell, in digits, that lines up their units. */
  readonly gaps?: readonly number[];
}

/** A preview's columns with their labels and formats, or else with the usual ones. */
export function readableColumns(preview: Preview): ReadableColumn[] {
  const statistics = statisticsOf(preview);
  return preview.columns.map((column, i) => {
    const label = column.format?.label ?? column.name;
    const texts = preview.rows.map((row) => row[i]);
    if (statistics && column.type === "string") return { label, ...summaryCells(column, texts, statistics) };
    if (column.summarises === "numbers")
      return {
        label,
        ...summaryCells(
          column,
          texts,
          texts.map(() => ""),
        ),
      };
    const format = cellFormatter(column, texts);
    const cells = texts.map((text) => (text === null ? null : format(text)));
    return { label, isNumeric: column.align !== "text", cells };
  });
}
