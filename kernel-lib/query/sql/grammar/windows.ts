import type { IntervalType } from "../../../core/plan/data-type.js";
import type { SortOrder, WindowFrame } from "../../../core/plan/expression.js";
import { isIntegral } from "../../../core/plan/type-traits.js";
import type { Syntax, WindowSyntax } from "../../analysis/syntax.js";
import { BINDING, type Reader } from "./reader.js";

/** What follows OVER: a window in brackets, or the name of one. */
export function readWindow(reader: Reader): WindowSyntax {
  if (reader.atName()) return reader.windows.use(reader.next());
  return reader.parenthesized(() => {
    if (reader.atName() && reader.peek(1).key === ")") return reader.windows.use(reader.next());
    const isPartitioned = ["PARTITION", "DISTRIBUTE", "CLUSTER"].some((keyword) => reader.accept(keyword, "BY"));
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
  const hasEnd = reader.accept("BETWEEN");
  const start = readBound(reader, unit);
  if (hasEnd) reader.expect("AND");
  const end = hasEnd ? readBound(reader, unit) : { offset: 0 };
  const areBothDistances = [start, end].every(({ offset }) => offset !== 0 && Number.isFinite(offset));
  if (areBothDistances && start.interval?.inMonths !== end.interval?.inMonths) {
    throw reader.error(
      "DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_DIFF_TYPES",
      "A frame's two bounds must be of one kind.",
    );
  }
  return { unit, start: start.offset, end: end.offset, interval: start.interval ?? end.interval, fromSql: true };
}

interface Bound {
  readonly offset: number;
  readonly interval?: IntervalType;
}

function readBound(reader: Reader, unit: WindowFrame["unit"]): Bound {
  if (reader.accept("CURRENT", "ROW")) return { offset: 0 };
  const distance = reader.accept("UNBOUNDED") ? { offset: Number.POSITIVE_INFINITY } : readDistance(reader, unit);
  if (reader.expectOneOf("PRECEDING", "FOLLOWING") === "FOLLOWING") return distance;
  // Negation would turn 0 into -0.
  return { ...distance, offset: 0 - distance.offset };
}

function readDistance(reader: Reader, unit: WindowFrame["unit"]): Bound {
  const token = reader.peek();
  const written = reader.expression(BINDING.comparison);
  const constant =
    written.kind === "resolved" && written.expression.kind === "literal" ? written.expression : undefined;
  if (constant?.value != null && isIntegral(constant.type)) return { offset: Number(constant.value) };
  if (constant?.type.kind === "interval" && unit === "range") {
    return { offset: Number(constant.value), interval: constant.type };
  }
  if (constant && unit === "rows") {
    const detail = "A frame counts a whole number of rows.";
    throw reader.error("DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE", detail, token);
  }
  throw reader.unsupported("A frame's bound that is not a plain whole number", "", token);
}
