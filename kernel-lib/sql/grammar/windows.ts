import type { Syntax, WindowSyntax } from "../../analysis/syntax.js";
import type { SortOrder, WindowFrame } from "../../plan/expression.js";
import { isIntegral } from "../../plan/type-traits.js";
import { BINDING, type Reader } from "./reader.js";

/** What follows OVER: a window in brackets, or the name of one. */
export function readWindow(reader: Reader): WindowSyntax {
  if (reader.atName()) return reader.windows.use(reader.next());
  return reader.parenthesized(() => {
    if (reader.atName() && reader.peek(1).key === ")") return reader.windows.use(reader.next());
    const isPartitioned = reader.accept("PARTITION", "BY") || reader.accept("DISTRIBUTE", "BY");
    const partitionBy = isPartitioned ? reader.list(() => reader.expression()) : [];
    const orderBy = reader.accept("ORDER", "BY") || reader.accept("SORT", "BY") ? readSortKeys(reader) : [];
    return { partitionBy, orderBy, frame: readFrame(reader) };
  });
}

/** `WINDOW name AS (…), …`, if it comes next. */
export function readWindowClause(reader: Reader): void {
  if (!reader.accept("WINDOW")) return;
  reader.list(() => {
    const token = reader.peek();
    reader.name("a window's name");
    reader.expect("AS");
    reader.windows.define(reader, token, readWindow(reader));
  });
}

export function readSortKeys(reader: Reader): SortOrder<Syntax>[] {
  return reader.list(() => {
    const key = reader.expression();
    const descending = reader.acceptOneOf("ASC", "DESC") === "DESC";
    const nullsFirst = reader.accept("NULLS") ? reader.expectOneOf("FIRST", "LAST") === "FIRST" : !descending;
    return { key, descending, nullsFirst };
  });
}

function readFrame(reader: Reader): WindowFrame | undefined {
  const keyword = reader.acceptOneOf("ROWS", "RANGE");
  if (!keyword) return undefined;
  const unit = keyword === "ROWS" ? "rows" : "range";
  if (!reader.accept("BETWEEN")) return { unit, start: readBound(reader, unit), end: 0, fromSql: true };
  const start = readBound(reader, unit);
  reader.expect("AND");
  return { unit, start, end: readBound(reader, unit), fromSql: true };
}

function readBound(reader: Reader, unit: WindowFrame["unit"]): number {
  if (reader.accept("CURRENT", "ROW")) return 0;
  const distance = reader.accept("UNBOUNDED") ? Number.POSITIVE_INFINITY : readDistance(reader, unit);
  return reader.expectOneOf("PRECEDING", "FOLLOWING") === "PRECEDING" ? 0 - distance : distance;
}

function readDistance(reader: Reader, unit: WindowFrame["unit"]): number {
  const token = reader.peek();
  const written = reader.expression(BINDING.comparison);
  const constant =
    written.kind === "resolved" && written.expression.kind === "literal" ? written.expression : undefined;
  if (constant?.value != null && isIntegral(constant.type)) return Number(constant.value);
  if (constant && unit === "rows") {
    const detail = "A frame counts a whole number of rows.";
    throw reader.error("DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE", detail, token);
  }
  throw reader.unsupported("A frame's bound that is not a plain whole number", "", token);
}
