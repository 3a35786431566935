import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../../core/plan/data-type.js";
import { literal } from "../../core/plan/expression.js";
import { isWrittenDay, temporalKindOf } from "../../core/values/date-kinds.js";
import { daysOfDate, microsOf } from "../../core/values/engine-values.js";
import { resolved, type Syntax } from "../../query/analysis/syntax.js";
import { WRITTEN_DAYS } from "../../query/analysis/written-days.js";

/**
 * A Date as a literal, of the type that it was collected from. Any other is a timestamp, unless it is at midnight UTC
 * and is meant for a column of dates.
 */
export function dateSyntax(date: Date, columnType?: DataType): Syntax {
  const kind = columnType?.kind === "date" && isWrittenDay(date) ? "date" : temporalKindOf(date);
  if (kind === "date") return resolved(literal(daysOfDate(date), DATE));
  const syntax = resolved(literal(microsOf(date), kind === "timestamp" ? TIMESTAMP : TIMESTAMP_NTZ));
  if (isWrittenDay(date)) WRITTEN_DAYS.set(syntax, daysOfDate(date));
  return syntax;
}
