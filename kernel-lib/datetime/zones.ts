import { fixedOffset } from "../functions/time-zone-sql.js";

const formats = new Map<string, Intl.DateTimeFormat>();

/** How many seconds the clocks of a zone are ahead of UTC at an instant. */
export function offsetAt(instant: Date, timeZone: string): number {
  const fixed = fixedOffset(timeZone);
  if (fixed !== undefined) return fixed;
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }));
  return fixedOffset(formats.get(timeZone)?.format(instant).split(" ").at(-1) ?? "") ?? 0;
}

/** Such as `+05:30`, and `Z` for none. */
export function offsetText(seconds: number): string {
  return seconds === 0
    ? "Z"
    : (seconds < 0 ? "-" : "+") + new Date(Math.abs(seconds) * 1000).toISOString().slice(11, 16);
}
