import type { Cell } from "write-excel-file/node";
import { invalidArgument } from "../../errors/kindlab-error.js";
import { type DataType, TIMESTAMP_NTZ } from "../../plan/data-type.js";
import { limit } from "../../plan/nodes.js";
import { isScalar } from "../../plan/type-traits.js";
import { columnOf, fetchRows, tryCast } from "../build-plan.js";
import type { Format } from "../format.js";
import { readXlsx } from "./read-xlsx.js";

/** Excel's own limits. */
const MAX_ROWS = 1_048_576;
const MAX_CELL_LENGTH = 32_767;

export const format: Format = {
  read: readXlsx,
  extension: () => ".xlsx",
  holds: (type) => isScalar(type) && type.kind !== "binary",

  async write(session, plan, path, options) {
    const hasHeader = options.flag("header", true);
    const room = MAX_ROWS - Number(hasHeader);
    // A cell has no time zone, so it gets the session's wall-clock time.
    const values = plan.output.map((it) =>
      it.type.kind === "timestamp" ? tryCast(columnOf(it), TIMESTAMP_NTZ) : columnOf(it),
    );
    const rows = await fetchRows(session, limit(plan, room + 1), values);
    if (rows.length > room)
      throw invalidArgument(`A sheet holds ${room} rows, and there are more. Write CSV or Parquet instead.`);

    const header = plan.output.map(({ name }): Cell => ({ value: name, type: String, fontWeight: "bold" }));
    const body = rows.map((row) => row.map((value, i) => cellOf(value, plan.output[i].type, plan.output[i].name)));
    const columns = plan.output.map(({ name, type }) => ({
      width: Math.max(name.length + 2, type.kind.startsWith("timestamp") ? 20 : 12),
    }));
    const sheet = options.text("sheet") ?? "Sheet1";
    if (!/^[^[\]/\\:*?]{1,31}$/.test(sheet))
      throw invalidArgument(`A sheet's name has 1 to 31 characters, and none of []/\\:*?, unlike '${sheet}'.`);
    const { default: writeXlsxFile } = await import("write-excel-file/node");
    await writeXlsxFile(hasHeader ? [header, ...body] : body, {
      sheet,
      columns,
      stickyRowsCount: Number(hasHeader),
    }).toFile(path);
  },
};

/** A cell's fraction of a day may fall just short of its millisecond, and readers that round down would lose it. */
function nudged(date: Date): Date {
  const time = date.getTime();
  return time % 1000 === 0 ? date : Object.assign(new Date(time), { getTime: () => time + 0.25 });
}

function cellOf(value: unknown, type: DataType, column: string): Cell {
  if (value === null) return null;
  if (value instanceof Date)
    return { value: nudged(value), type: Date, format: type.kind === "date" ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss" };
  if (typeof value === "boolean" || Number.isFinite(value)) return value as boolean | number;
  // Text is marked as text, so that `=1+1` never runs. NaN and huge longs go as text too, since no number cell holds them.
  const content = String(value);
  if (content.length <= MAX_CELL_LENGTH) return { value: content, type: String };
  throw invalidArgument(
    `Column \`${column}\` holds ${content.length} characters, and a cell takes ${MAX_CELL_LENGTH}. Cut it, or write CSV.`,
  );
}
