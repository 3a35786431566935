export const OFFSET = "^(?:UTC|GMT|UT)?([+-])(\\d{1,2}):?(\\d\\d)?(?::?(\\d\\d))?$";

/** Seconds ahead of UTC for a zone that never changes, such as `+05:30`, and `undefined` for a region. */
export function fixedOffset(zone: string): number | undefined {
  if (["UTC", "GMT", "UT", "Z", "Etc/UTC"].includes(zone)) return 0;
  const [, sign, hours, minutes = 0, seconds = 0] = new RegExp(OFFSET).exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) : undefined;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** How many seconds the clocks of a zone are ahead of UTC at an instant. */
export function offsetAt(instant: Date, timeZone: string): number {
  const fixed = fixedOffset(timeZone);
  if (fixed !== undefined) return fixed;
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }));
  return fixedOffset(formats.get(timeZone)?.format(instant).split(" ").at(-1) ?? "") ?? 0;
}

/** Such as `+05:30` or `+00:09:21`, and `Z` for none. */
export function offsetText(seconds: number): string {
  if (seconds === 0) return "Z";
  const clock = new Date(Math.abs(seconds) * 1000).toISOString().slice(11, seconds % 60 === 0 ? 16 : 19);
  return (seconds < 0 ? "-" : "+") + clock;
}
