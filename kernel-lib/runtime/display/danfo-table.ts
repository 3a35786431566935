import { type DanfoFrame, rowsOfFrame } from "../../core/values/danfo-frame.js";
import { htmlTable } from "./html-table.js";
import type { MimeBundle } from "./mime.js";
import { type Preview, textTable } from "./text-table.js";

const ROWS = 20;
const TEXT_WIDTH = 20;
const HTML_WIDTH = 120;

function textOf(value: unknown): string | null {
  if (value === null) return null;
  if (!(value instanceof Date)) return String(value);
  if (Number.isNaN(value.getTime())) return null;
  const withoutZeros = value.toISOString().replace(/T00:00:00\.000Z$|(\.000)?Z$/, "");
  return withoutZeros.replace("T", " ");
}

function alignmentOf(values: readonly unknown[]): Preview["columns"][number]["align"] {
  const present = values.filter((value) => value !== null);
  if (present.some((value) => typeof value !== "number")) return "text";
  return present.every(Number.isInteger) ? "number" : "fraction";
}

/** A frame as a table, with its index unless that only counts the rows. */
export function danfoBundle(frame: DanfoFrame): MimeBundle {
  const rows = rowsOfFrame(frame, ROWS);
  const index = frame.$index.slice(0, ROWS);
  const hasLabels = index.some((label, i) => label !== i);
  const columns = frame.$columns.map((name, i) => ({
    name: String(name),
    type: frame.$dtypes[i],
    align: alignmentOf(rows.map((row) => row[i])),
  }));
  const preview: Preview = {
    columns: hasLabels ? [{ name: "", type: "", align: "text" }, ...columns] : columns,
    rows: rows.map((row, i) => (hasLabels ? [index[i], ...row] : row).map(textOf)),
    hasMore: frame.$data.length > ROWS,
  };
  return { "text/plain": textTable(preview, TEXT_WIDTH, false), "text/html": htmlTable(preview, HTML_WIDTH) };
}
