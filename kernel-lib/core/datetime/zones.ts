export const OFFSET = "^(?:UTC|GMT|UT)?([+-])(\\d{1,2}):?(\\d\\d)?(?::?(\\d\\d))?$";

/** Seconds ahead of UTC for a zone that never changes, such as `+05:30`, and `undefined` for a region. */
export function fixedOffset(zone: string): number | undefined {
  if (["UTC", "GMT", "UT", "Z", "Etc/UTC"].includes(zone)) return 0;
  const [, sign, hours, minutes = 0, seconds = 0] = new RegExp(OFFSET).exec(zone) ?? [];
  if (!sign) return undefined;
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === "-" ? -size : size;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** How many seconds the clocks of a zone are ahead of UTC at an instant. */
export function offsetAt(instant: Date, timeZone: string): number {
  const fixed = fixedOffset(timeZone);
  if (fixed !== undefined) return fixed;
  if (!formats.has(timeZone)) {
    formats.set(timeZone, new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }));
  }
  // The text ends with the offset, as in `1/15/2020, GMT+05:30`.
  const offset = formats.get(timeZone)?.format(instant).split(" ").at(-1);
  return fixedOffset(offset ?? "") ?? 0;
}

/** Such as `+05:30` or `+00:09:21`, and `Z` for none. */
export function offsetText(seconds: number): string {
  if (seconds === 0) return "Z";
  const withSeconds = new Date(Math.abs(seconds) * 1000).toISOString().slice(11, 19);
  const clock = withSeconds.replace(/:00$/, "");
  return (seconds < 0 ? "-" : "+") + clock;
}
