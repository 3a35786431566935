import { DATE, TIMESTAMP, TIMESTAMP_NTZ } from "../../../core/plan/data-type.js";
import { type Literal, literal } from "../../../core/plan/expression.js";
import { resolved, type Syntax } from "../../analysis/syntax.js";

const DAY = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const CLOCK = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?\s*(\S*))?)?$/;
const OFFSET = /^(?:Z|(?:UTC|GMT|UT)?(?:([+-])(\d\d?)(?::?(\d\d?))?(?::?(\d\d))?)?)$/;
const MAX_OFFSET_MILLIS = 18 * 3_600_000;
const MILLIS_PER_DAY = 86_400_000;

/** The value of `DATE '…'` or `TIMESTAMP '…'`, or `undefined` if the text is not one. */
export function timeLiteral(type: string, text: string): Syntax | undefined {
  const [, year, month = "1", day = "1", clock] = DAY.exec(text.trim()) ?? [];
  const date = new Date(0);
  const midnight = date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  if (date.getUTCMonth() !== Number(month) - 1) return undefined;
  if (type === "DATE") return resolved(literal(midnight / MILLIS_PER_DAY, DATE));

  const [, hours, minutes = "0", seconds = "0", fraction = "", zone] = CLOCK.exec(clock || "0") ?? [];
  if (!(Number(hours) < 24 && Number(minutes) < 60 && Number(seconds) < 60)) return undefined;
  const local = midnight + ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  const micros = (millis: number): bigint => BigInt(millis) * 1000n + BigInt(fraction.padEnd(6, "0").slice(0, 6));
  if (type === "TIMESTAMP_NTZ") return resolved(literal(micros(local), TIMESTAMP_NTZ));

  const inZone = (name: string): Literal => literal(micros(instantOf(local, name)), TIMESTAMP);
  if (!zone) return { kind: "deferred", resolve: ({ settings }) => inZone(settings.timeZone) };
  try {
    if (Math.abs(offsetAt(local, zone)) > MAX_OFFSET_MILLIS) return undefined;
    return resolved(inZone(zone));
  } catch {
    return undefined;
  }
}

/** As in Java, a time that a zone's clocks repeat or skip is read with the offset from before the change. */
function instantOf(local: number, zone: string): number {
  const before = offsetAt(local - MILLIS_PER_DAY, zone);
  const after = offsetAt(local + MILLIS_PER_DAY, zone);
  const valid = [before, after].find((offset) => offsetAt(local - offset, zone) === offset);
  return local - (valid ?? before);
}

/** In milliseconds. It throws for a zone that does not exist. */
function offsetAt(instant: number, zone: string): number {
  const named = (): string =>
    new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" }).format(instant).replace(/.* /, "");
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(zone) ?? OFFSET.exec(named()) ?? [];
  return (sign === "-" ? -1000 : 1000) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds));
}
