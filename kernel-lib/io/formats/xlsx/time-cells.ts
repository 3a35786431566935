import type { NumberKind } from "./number-formats.js";

// A workbook counts days from 1900-01-01, which is day 1, or from 1904-01-01, which is day 0. The first count has a
// day 60, 1900-02-29, that never was.

const MS_PER_HOUR = 3_600_000;
export const MS_PER_DAY = 24 * MS_PER_HOUR;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const FALSE_LEAP_DAY = 60;
const FIRST_INSTANT = Date.parse("0001-01-01T00:00:00Z");
const END_OF_9999 = Date.UTC(10_000, 0, 1);
export const MAX_SERIAL = (END_OF_9999 - EPOCH_1900) / MS_PER_DAY;

/** A cell that holds a day, a wall-clock time with or without its day, or a length of time. */
export class TimeCell {
  constructor(
    readonly kind: "date" | "timestamp" | "time" | "duration",
    readonly text: string,
    /** The length of a duration, or the time since midnight. */
    readonly milliseconds?: number,
  ) {}

  toString(): string {
    return this.text;
  }
}

/** Such as `09:30:00`, `37:30:00` or `-00:00:01.500`. */
function clockCell(kind: "time" | "duration", milliseconds: number): TimeCell {
  const length = Math.abs(milliseconds);
  const hours = String(Math.floor(length / MS_PER_HOUR)).padStart(2, "0");
  const afterHours = clockOf(length % MS_PER_HOUR)
    .slice("HH".length)
    .replace(".000", "");
  const sign = milliseconds < 0 ? "-" : "";
  return new TimeCell(kind, sign + hours + afterHours, milliseconds);
}

/** As HH:mm:ss.SSS. */
function clockOf(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice("yyyy-MM-ddT".length, "yyyy-MM-ddTHH:mm:ss.SSS".length);
}

function momentCell(milliseconds: number, microseconds = 0): TimeCell {
  const day = new Date(milliseconds).toISOString().slice(0, "yyyy-MM-dd".length);
  if (microseconds === 0 && milliseconds % MS_PER_DAY === 0) return new TimeCell("date", day);
  const clock = clockOf(milliseconds);
  const time = microseconds > 0 ? clock + String(microseconds).padStart(3, "0") : clock.replace(".000", "");
  return new TimeCell("timestamp", `${day} ${time}`);
}

/** What a count of days stands for, to the millisecond, as in Excel. One that no calendar has stays a number. */
export function cellOfSerial(serial: number, kind: NumberKind, isFrom1904: boolean): TimeCell | number | string {
  if (kind === "number" || Math.abs(serial) >= MAX_SERIAL) return serial;
  const milliseconds = Math.round(serial * MS_PER_DAY);
  const day = Math.floor(milliseconds / MS_PER_DAY);
  if (kind === "duration" || (kind === "time" && day < 0)) return clockCell("duration", milliseconds);
  if (day === 0 && (kind === "time" || !isFrom1904)) return clockCell("time", milliseconds);

  let instant = milliseconds + (isFrom1904 ? EPOCH_1904 : EPOCH_1900);
  if (!isFrom1904 && day === FALSE_LEAP_DAY) return "1900-02-29";
  if (!isFrom1904 && day > 0 && day < FALSE_LEAP_DAY) instant += MS_PER_DAY;
  return instant >= FIRST_INSTANT && instant < END_OF_9999 ? momentCell(instant) : serial;
}

/** The count of days for a wall-clock time from 1900 on, given as if it were UTC. */
export function serialOf(instant: number): number {
  const milliseconds = instant - EPOCH_1900;
  const isBeforeMarch = milliseconds < (FALSE_LEAP_DAY + 1) * MS_PER_DAY;
  return (isBeforeMarch ? milliseconds - MS_PER_DAY : milliseconds) / MS_PER_DAY;
}

const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)?(?:T?(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?:Z|([+-]\d\d:\d\d))?$/;
const ISO_DURATION = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

function microsecondsOf(hours = "0", minutes = "0", seconds = "0"): number {
  return Math.round((Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1e6);
}

/** What a cell in ISO 8601 stands for. Text that is no such thing stays text. */
export function cellOfIso(text: string, kind: NumberKind): TimeCell | string {
  const duration = ISO_DURATION.exec(text);
  if (duration) {
    const [, sign, days = "0", hours, minutes, seconds] = duration;
    const length = Number(days) * MS_PER_DAY + Math.round(microsecondsOf(hours, minutes, seconds) / 1000);
    return clockCell("duration", sign ? -length : length);
  }
  const [isMoment, day, hours, minutes, seconds, offset] = ISO_MOMENT.exec(text) ?? [];
  if (!isMoment) return text;
  const time = microsecondsOf(hours, minutes, seconds);
  if (!day) return clockCell(kind === "duration" ? "duration" : "time", Math.round(time / 1000));

  const midnight = Date.parse(day);
  // JavaScript takes February 30 for a day in March.
  if (Number.isNaN(midnight) || momentCell(midnight).text !== day) return text;
  if (offset && hours) return new TimeCell("timestamp", text.replace("T", " "));
  return momentCell(midnight + Math.floor(time / 1000), time % 1000);
}
