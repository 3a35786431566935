import { isRecord } from "../../../core/values/conform-value.js";
import type { Spec } from "../theme.js";
import { datumField, escapedField } from "./views.js";

/** What JavaScript reads as the same instant everywhere: an ISO day, a number, or a time with its zone. */
const HAS_ZONE = /^\d{4}-\d\d(-\d\d)?$|^-?\d+$|GMT|UTC?\b|[ECMP][SD]T|:\d\d(\.\d+)? ?(Z|[+-]\d\d:?\d\d)$/;
const ISO_TIME = /\dT\d/;
const DATE_PARTS = ["year", "quarter", "month", "date", "day", "hours", "minutes", "seconds", "milliseconds"];
/** Vega-Lite takes a larger number for milliseconds since 1970. */
const MAX_DATE_PART = 10_000;

/** Whether JavaScript reads a value, such as `2024-03-01 09:30`, by the machine's clock. */
export function isLocalTime(value: unknown): value is string {
  return typeof value === "string" && !HAS_ZONE.test(value) && !Number.isNaN(Date.parse(value));
}

/** A transform that reads a field's times without a zone as UTC. */
export function parseAsUtc(field: string): Spec {
  const value = datumField(field);
  const zone = `(test(${ISO_TIME}, ${value}) ? 'Z' : ' UTC')`;
  const isLocal = `isString(${value}) && !test(${HAS_ZONE}, ${value})`;
  return { calculate: `toDate(${isLocal} ? ${value} + ${zone} : ${value})`, as: escapedField(field) };
}

/** Whether it is Vega-Lite's way to write a time, such as `{ year: 2024, month: "mar" }`. */
function isDateTime(value: unknown): value is Spec {
  const keys = isRecord(value) ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((key) => DATE_PARTS.includes(key));
}

/** A value, or a list of them, with each of Vega-Lite's times in UTC. */
export function dateTimesInUtc(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(dateTimesInUtc);
  return isDateTime(value) ? { ...value, utc: true } : value;
}

/** A value, or a list of them, that stands for a time, in UTC. With the unit `month`, so does `3` or `"Mar"`. */
export function timesInUtc(value: unknown, timeUnit: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => timesInUtc(item, timeUnit));
  if (isLocalTime(value)) {
    const instant = new Date(value + (ISO_TIME.test(value) ? "Z" : " UTC"));
    return instant.toJSON() ?? value;
  }
  const unit = String(isRecord(timeUnit) ? timeUnit.unit : timeUnit).replace("utc", "");
  const isName = typeof value === "string" && Number.isNaN(Date.parse(value));
  const isPart = isName || (typeof value === "number" && value < MAX_DATE_PART);
  return dateTimesInUtc(isPart && DATE_PARTS.includes(unit) ? { [unit]: value } : value);
}

export function timeUnitInUtc(timeUnit: unknown): unknown {
  if (isRecord(timeUnit)) return { ...timeUnit, utc: true };
  return typeof timeUnit === "string" ? timeUnit.replace(/^(binned)?(utc)?/, "$1utc") : timeUnit;
}
