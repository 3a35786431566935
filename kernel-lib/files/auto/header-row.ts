import { notify } from "../../display/notice.js";

const isFilled = (cell: unknown): boolean => cell !== null && String(cell).trim() !== "";

/** How many of a table's first rows are a title: those that fill far fewer cells than the rows below do. */
export function titleRowCount(rows: readonly (readonly unknown[])[], fileName: string): number {
  const counts = rows.map((row) => row.filter(isFilled).length);
  const usual = counts.toSorted((a, b) => a - b)[Math.floor(counts.length * 0.75)] ?? 0;
  // An index column often has no name.
  const isHeader = (row: readonly unknown[], i: number): boolean =>
    counts[i] > usual * 0.6 || (counts[i] > 0 && counts[i] === row.length - 1 && !isFilled(row[0]));
  const count = Math.max(0, rows.findIndex(isHeader));
  const [title] = rows.slice(0, count).flat().filter(isFilled);
  if (title)
    notify({
      level: "hint",
      message: `${fileName} has ${count} row${count > 1 ? "s" : ""} above its header, which ${count > 1 ? "are" : "is"} left out: ${String(title).slice(0, 80)}`,
    });
  return count;
}
