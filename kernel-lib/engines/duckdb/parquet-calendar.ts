import { fixedOffset, offsetAt } from "../../core/datetime/zones.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { LegacyCalendar } from "../../core/plan/parquet-file.js";
import type { Failures } from "./failures.js";
import { quote } from "./sql-text.js";

const FIRST_GREGORIAN_DAY = "DATE '1582-10-15'";
/** Java's old calendar knows nothing of a zone before this. */
const FIRST_ZONED_INSTANT = "TIMESTAMP '1900-01-01'";
/** The first of March of the year 0, by the Julian calendar. */
const JULIAN_ORIGIN = "DATE '0000-02-28'";
const DAYS_PER_JULIAN_CENTURY = 36_525;

/** Spark's `rebaseJulianToGregorianDays`: the days to add, so that the Gregorian date reads as the Julian one did. */
function julianShift(day: string): string {
  // The calendars drift apart by a day in three centuries out of four.
  const centuries = `floor((${day} - ${JULIAN_ORIGIN}) / ${DAYS_PER_JULIAN_CENTURY})`;
  const shift = `CAST(2 - ${centuries} + floor(${centuries} / 4) AS INTEGER)`;
  return `CASE WHEN ${day} < ${FIRST_GREGORIAN_DAY} THEN ${shift} ELSE 0 END`;
}

/** A zone's offset today, without summer time. The old calendar uses it for all times before 1900. */
function standardOffset(timeZone: string): number {
  const year = new Date().getUTCFullYear();
  const fortnights = Array.from({ length: 26 }, (_, i) => new Date(Date.UTC(year, 0, 1 + 14 * i)));
  return Math.min(...fortnights.map((instant) => offsetAt(instant, timeZone)));
}

function rebasedInstant(instant: string, timeZone: string): string {
  const offset = `to_seconds(${standardOffset(timeZone)})`;
  const shift = `to_days(${julianShift(`CAST(${instant} + ${offset} AS DATE)`)})`;
  if (fixedOffset(timeZone) !== undefined) return `${instant} + ${shift}`;
  return `make_timestamp(epoch_us(timezone(${quote(timeZone)}, ${instant} + ${offset} + ${shift})))`;
}

/** A date or an instant, rebased as Spark does for a file that may follow the hybrid Julian calendar. */
export function rebaseToGregorian(
  value: string,
  kind: "date" | "instant",
  calendar: LegacyCalendar,
  fileName: string,
  failures: Failures,
): string {
  const cutover = kind === "date" ? FIRST_GREGORIAN_DAY : FIRST_ZONED_INSTANT;
  const ifAncient = (result: string): string => `(CASE WHEN ${value} < ${cutover} THEN ${result} ELSE ${value} END)`;
  if (calendar.mode === "legacy") {
    const rebased = kind === "date" ? `${value} + ${julianShift(value)}` : rebasedInstant(value, calendar.timeZone);
    return ifAncient(rebased);
  }

  const ambiguous = (old: string): KindlabError =>
    new KindlabError(
      "INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME",
      `${fileName} holds ${old}, and does not say by which calendar.\nGive { ${calendar.option}: "LEGACY" } if Spark 2 or Hive wrote it, and "CORRECTED" otherwise.`,
    );
  return ifAncient(failures.raise(ambiguous, value));
}
