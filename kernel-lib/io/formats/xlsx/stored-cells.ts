import { parseInterval } from "../../../core/datetime/interval.js";
import { fixedOffset } from "../../../core/datetime/zones.js";
import type { Attribute } from "../../../core/plan/attribute.js";
import {
  type DataType,
  type DecimalType,
  type IntervalType,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../core/plan/data-type.js";
import { isTemporal } from "../../../core/plan/type-traits.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import { columnOf, text, tryCast } from "../../build-plan.js";
import { STYLES } from "./package-parts.js";
import { MAX_SERIAL, MS_PER_DAY, serialOf } from "./time-cells.js";

/** A cell that is not text, as a sheet spells it. */
export interface StoredCell {
  readonly attributes: string;
  readonly value: string;
}

/** What to ask the engine for. Where a JavaScript value would lose or add digits, it is the value's text. */
export function exactValueOf(column: Attribute, timeZone: string): Syntax {
  const value = columnOf(column);
  const { kind } = column.type;
  const spelt = tryCast(value, STRING);
  if (kind === "timestamp" && fixedOffset(timeZone) === undefined) {
    // When the clocks go back, an hour comes twice, and only its offset tells the second from the first.
    const isPlain = call("=", tryCast(tryCast(value, TIMESTAMP_NTZ), TIMESTAMP), value);
    return call("case", isPlain, spelt, call("date_format", value, text("yyyy-MM-dd HH:mm:ss.SSSSSSXXX")));
  }
  return isTemporal(column.type) || ["float", "decimal", "interval"].includes(kind) ? spelt : value;
}

/** The cell for a value from `exactValueOf`, or `undefined` if only a text cell holds it exactly. */
export function storedCell(value: unknown, type: DataType): StoredCell | undefined {
  if (typeof value === "bigint" || type.kind === "string") return undefined;
  if (typeof value === "boolean") return { attributes: ' t="b"', value: value ? "1" : "0" };
  if (isTemporal(type)) return momentCell(String(value), type.kind === "date" ? STYLES.date : STYLES.timestamp);
  if (type.kind === "interval") return durationCell(String(value), type);
  if (type.kind === "decimal" && !isHeldByDouble(String(value), type)) return undefined;
  return numberCell(Number(value));
}

function numberCell(number: number): StoredCell | undefined {
  if (!Number.isFinite(number)) return undefined;
  if (Object.is(number, -0)) return { attributes: "", value: "-0" };
  // Written out in full, it would claim to be exact.
  const isLarge = Math.abs(number) > Number.MAX_SAFE_INTEGER;
  return { attributes: "", value: isLarge ? number.toExponential() : String(number) };
}

function isHeldByDouble(digits: string, { scale }: DecimalType): boolean {
  return unscaledDecimal(String(Number(digits)), scale) === unscaledDecimal(digits, scale);
}

const MOMENT_FROM_1900 = /^((?:19|[2-9]\d)\d\d-\d\d-\d\d)(?: (\d\d:\d\d:\d\d(?:\.\d{1,3})?)(\d*))?$/;

function momentCell(moment: string, style: number): StoredCell | undefined {
  const [, day, time = "00:00:00", microseconds] = MOMENT_FROM_1900.exec(moment) ?? [];
  if (!day) return undefined;
  // A count of days is only good to the millisecond.
  if (microseconds) return { attributes: ` s="${style}" t="d"`, value: `${day}T${time}${microseconds}` };
  return { attributes: ` s="${style}"`, value: String(serialOf(Date.parse(`${day}T${time}Z`))) };
}

function durationCell(literal: string, type: IntervalType): StoredCell | undefined {
  const microseconds = type.inMonths ? undefined : parseInterval(literal, type);
  if (microseconds === undefined || microseconds < 0n || microseconds % 1000n !== 0n) return undefined;
  const days = Number(microseconds / 1000n) / MS_PER_DAY;
  return days < MAX_SERIAL ? { attributes: ` s="${STYLES.duration}"`, value: String(days) } : undefined;
}
