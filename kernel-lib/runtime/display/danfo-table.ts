import { type DanfoFrame, rowsOfFrame } from "../../core/values/danfo-frame.js";
import { htmlTable } from "./html-table.js";
import type { MimeBundle } from "./mime.js";
import { type Preview, textTable } from "./text-table.js";

const ROWS = 20;
const TEXT_WIDTH = 20;
const HTML_WIDTH = 120;

const textOf = (value: unknown): string | null =>
  value === null
    ? null
    : value instanceof Date
      ? (value
          .toJSON()
          ?.replace(/T00:00:00\.000Z$|(\.000)?Z$/, "")
          .replace("T", " ") ?? null)
      : String(value);

/** A frame as a table, with its index unless that only counts the rows. */
export function danfoBundle(frame: DanfoFrame): MimeBundle {
  const rows = rowsOfFrame(frame, ROWS);
  const index = frame.$index.slice(0, ROWS);
  const hasLabels = index.some((label, i) => label !== i);
  const columns = frame.$columns.map((name, i): Preview["columns"][number] => {
    const numbers = rows.map((row) => row[i]).filter((it) => it !== null);
    const isNumeric = numbers.every((it) => typeof it === "number");
    return {
      name: String(name),
      type: frame.$dtypes[i],
      align: !isNumeric ? "text" : numbers.every(Number.isInteger) ? "number" : "fraction",
    };
  });
  const preview: Preview = {
    columns: hasLabels ? [{ name: "", type: "", align: "text" }, ...columns] : columns,
    rows: rows.map((row, i) => (hasLabels ? [index[i], ...row] : row).map(textOf)),
    hasMore: frame.$data.length > ROWS,
  };
  return { "text/plain": textTable(preview, TEXT_WIDTH, false), "text/html": htmlTable(preview, HTML_WIDTH) };
}
