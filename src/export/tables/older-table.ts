import { isNumberText } from "../../../kernel-lib/runtime/display/number-format.js";
import { type ReadableColumn, readableColumns } from "../../../kernel-lib/runtime/display/readable-columns.js";
import type { PreviewColumn } from "../../../kernel-lib/runtime/display/text-table.js";

/** Spark's names, and danfo's. */
const FLOATING = /^(double|float|float32)$/;

/** The columns of a table that version 0.1 saved, with today's formats. */
export function reformatted(
  shown: readonly ReadableColumn[],
  types: readonly string[],
  savedText: string,
): ReadableColumn[] {
  const columns = shown.map(({ label, isNumeric }, i): PreviewColumn => {
    const numberKind = FLOATING.test(types[i]) ? "fraction" : "number";
    return { name: label, type: types[i], align: isNumeric ? numberKind : "text" };
  });
  const saved = savedRows(savedText);
  const rows = (shown[0]?.cells ?? []).map((_, row) =>
    shown.map(({ cells }, i) => {
      const text = cells[row];
      if (text === null || columns[i].align !== "fraction") return text;
      // The HTML is rounded already, and to round twice can change a digit. The text is whole, unless it was cut.
      const whole = saved[row]?.length === shown.length ? saved[row][i] : null;
      return isNumberText(whole) ? whole : text.replaceAll(",", "");
    }),
  );
  return readableColumns({ columns, rows, hasMore: false });
}

/** The cells of Spark's grid. A row has too many if a value holds a bar. */
function savedRows(text: string): string[][] {
  const [, ...lines] = text.split("\n").filter((line) => line.startsWith("|"));
  return lines.map((line) =>
    line
      .slice(1, -1)
      .split("|")
      .map((cell) => cell.trim()),
  );
}
