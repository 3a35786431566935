import { invalidArgument } from "../../core/errors/kindlab-error.js";

const DURATION = /^(?:interval\s+)?(\d+(?:\.\d+)?)\s*(?:(ms|s|[a-z]+?)s?)?$/;

const UNITS: Record<string, number> = {
  ms: 1,
  millisecond: 1,
  s: 1000,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
};

/** Milliseconds from Spark's way of writing an interval, such as "10 seconds". A bare number is milliseconds already. */
export function parseDuration(value: string | number, name: string): number {
  const text = String(value).trim().toLowerCase();
  const [, amount, unit = "ms"] = DURATION.exec(text) ?? [];
  if (amount !== undefined && Object.hasOwn(UNITS, unit)) return Number(amount) * UNITS[unit];
  throw invalidArgument(`${name} is a time such as "500 milliseconds" or "10 seconds", not '${value}'.`);
}
