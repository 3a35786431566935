import { FIELD_SIZES, intervalText, parseInterval } from "../../../core/datetime/interval.js";
import { type DataType, type IntervalType, LONG, MAX_PRECISION, STRING } from "../../../core/plan/data-type.js";
import { isIntegral } from "../../../core/plan/type-traits.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import type { SqlWriter } from "../definition.js";
import { onWallClock } from "./time-zone-sql.js";

export function intervalToText(value: string, type: IntervalType, sql: SqlWriter): string {
  const compute = (it: number | bigint): string => intervalText(BigInt(it), type);
  return sql.javascript({ name: `text of ${type.sql}`, parameters: [LONG], returns: STRING, compute }, [value]);
}

/** Null for text that is not in the type's form. */
export function intervalFromText(text: string, type: IntervalType, sql: SqlWriter): string {
  const compute = (it: string): bigint | undefined => parseInterval(it, type);
  return sql.javascript({ name: `text as ${type.sql}`, parameters: [STRING], returns: LONG, compute }, [text]);
}

/** A decimal number of units of this size, rounded half up, or `undefined` if no interval is that long. */
function scaledAmount(digits: string, size: bigint, inMonths: boolean): bigint | undefined {
  const product = (unscaledDecimal(digits, MAX_PRECISION) as bigint) * size;
  const amount = unscaledDecimal(`${product}e-${MAX_PRECISION}`, 0) as bigint;
  const bits = inMonths ? 32 : 64;
  return amount === BigInt.asIntN(bits, amount) ? amount : undefined;
}

/** A cast between intervals, or between one and a number, which counts its last field. Null if it does not fit. */
export function convertInterval(x: string, from: DataType, to: DataType, sql: SqlWriter): string {
  const fitted = (value: string): string => `TRY_CAST(${value} AS ${sql.typeName(to)})`;
  if (to.kind === "interval") {
    const size = FIELD_SIZES[to.end];
    if (from.kind === "interval") return to.end === "second" ? x : `(${x} - ${x} % ${size})`;
    if (from.kind !== "decimal") return fitted(`CAST(${x} AS HUGEINT) * ${size}`);
    // As in Spark, a fraction of the last field is kept, although it does not print.
    const { inMonths } = to;
    const compute = (digits: string | null): bigint | undefined =>
      digits === null ? undefined : scaledAmount(digits, size, inMonths);
    const form = { name: `decimal as ${to.sql}`, parameters: [from], returns: LONG, isExact: true, compute };
    return fitted(sql.javascript(form, [x]));
  }
  const { end } = from as IntervalType;
  return fitted(end === "second" && !isIntegral(to) ? `${x} * 0.000001` : `${x} // ${FIELD_SIZES[end]}`);
}

/** A timestamp moved by an interval. Months and whole days move the clocks of `zone`, and the rest is time that passes. */
export function shiftTime(time: string, amount: string, inMonths: boolean, zone: string, sql: SqlWriter): string {
  const onClock = (step: string): string => onWallClock(time, zone, sql, (clock) => `(${clock} + ${step})`);
  if (inMonths) return onClock(`to_months(CAST(${amount} AS INTEGER))`);
  if (zone === "UTC") return `(${time} + to_microseconds(${amount}))`;
  const days = `CAST(${amount} // ${FIELD_SIZES.day} AS INTEGER)`;
  return `(CASE WHEN ${days} = 0 THEN ${time} ELSE ${onClock(`to_days(${days})`)} END + to_microseconds(${amount} % ${FIELD_SIZES.day}))`;
}
