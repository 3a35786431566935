import { resolved, type Syntax } from "../analysis/syntax.js";
import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../plan/data-type.js";
import { literal } from "../plan/expression.js";
import { daysOfDate, microsOf } from "../values/engine-values.js";
import { isUtcMidnight, temporalKindOf } from "../values/zoneless-dates.js";

/**
 * A Date as a literal, of the type that it was collected from. Any other is a timestamp, unless it is at midnight UTC
 * and is meant for a column of dates.
 */
export function dateSyntax(date: Date, columnType?: DataType): Syntax {
  const kind = columnType?.kind === "date" && isUtcMidnight(date) ? "date" : temporalKindOf(date);
  if (kind === "date") return resolved(literal(daysOfDate(date), DATE));
  return resolved(literal(microsOf(date), kind === "timestamp" ? TIMESTAMP : TIMESTAMP_NTZ));
}
