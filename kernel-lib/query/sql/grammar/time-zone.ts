import { offsetText } from "../../../core/datetime/zones.js";
import type { Cursor } from "../../../core/tokens/cursor.js";
import { atInterval, readInterval } from "./interval-literal.js";

const MAX_OFFSET_SECONDS = 18 * 3600;

/** What follows SET TIME ZONE: a name in quotes, LOCAL, or an interval from UTC. */
export function readTimeZone(cursor: Cursor): string {
  if (cursor.accept("LOCAL")) return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (!atInterval(cursor)) return cursor.string();
  const token = cursor.peek();
  const { value, type } = readInterval(cursor);
  const seconds = Number(value) / 1e6;
  const isInMonths = type.kind === "interval" && type.inMonths;
  if (isInMonths || !Number.isInteger(seconds) || Math.abs(seconds) > MAX_OFFSET_SECONDS) {
    const detail = "A time zone is a whole number of seconds, up to 18 hours, from UTC.";
    throw cursor.error("INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE", detail, token);
  }
  return offsetText(seconds);
}
