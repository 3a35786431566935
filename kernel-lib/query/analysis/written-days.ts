import { fixedOffset } from "../../core/datetime/zones.js";
import { DATE, TIMESTAMP } from "../../core/plan/data-type.js";
import { type Expression, literal, type Settings } from "../../core/plan/expression.js";
import { coerce } from "../functions/coercion/cast-rules.js";
import { propertiesOf } from "../functions/table.js";
import type { Syntax } from "./syntax.js";

// `new Date("2020-01-15")` is how JavaScript writes a day, yet it is midnight UTC, which in New York is the day before.

/** The timestamp literals that were written so, with their days since 1970. */
export const WRITTEN_DAYS: WeakMap<Syntax, number> = new WeakMap();

/** A call's resolved arguments, in which a written day that meets a date starts at the session's own midnight. */
export function withWrittenDays(
  name: string,
  written: readonly Syntax[],
  values: Expression[],
  settings: Settings,
): Expression[] {
  if (!propertiesOf(name).alignsDates || !values.some(({ type }) => type.kind === "date")) return values;
  if (fixedOffset(settings.timeZone) === 0) return values;
  return values.map((value, i) => {
    const days = WRITTEN_DAYS.get(written[i]);
    return days === undefined ? value : coerce(literal(days, DATE), TIMESTAMP, settings);
  });
}
