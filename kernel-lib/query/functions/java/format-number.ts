import { unsupported } from "../../../core/errors/kindlab-error.js";

/** Java prints no more of a double than this. */
const MAX_PLACES = 340;

/** A long, or a decimal such as "125e-2", has more digits than a double holds. */
export type ExactNumber = number | bigint | string;

function sizeOf(value: ExactNumber, isPercent: boolean): ExactNumber {
  if (typeof value === "number") return Math.abs(value) * (isPercent ? 100 : 1);
  const [digits, exponent = 0] = String(value).replace(/^-/, "").split("e");
  return `${digits}e${Number(exponent) + (isPercent ? 2 : 0)}`;
}

/** A number with commas between its thousands, as Java rounds it. */
export function formatNumber(value: ExactNumber, places: number): string | null {
  if (places < 0) return null;
  if (places > MAX_PLACES) return formatNumber(value, MAX_PLACES);
  const sign = signOf(value);
  if (!isFiniteNumber(value)) return Number.isNaN(value) ? "NaN" : `${sign}∞`;
  // Java rounds a double's shortest digits, but breaks a tie by its exact value.
  const exact = typeof value === "number" && places < 100 ? (): string => value.toFixed(100) : undefined;
  const digits = String(roundedSize(String(value), places, exact)).padStart(places + 1, "0");
  const point = digits.length - places;
  return `${sign}${withCommas(digits.slice(0, point))}${places > 0 ? `.${digits.slice(point)}` : ""}`;
}

const signOf = (value: ExactNumber): string => (Number(value) < 0 || Object.is(value, -0) ? "-" : "");
const isFiniteNumber = (value: ExactNumber): boolean => typeof value !== "number" || Number.isFinite(value);
const withCommas = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ",");

/** A written number's size in units of its last kept place. A half is settled by its `exact` digits, or goes to even. */
function roundedSize(text: string, places: number, exact?: () => string): bigint {
  const [, whole, fraction = "", exponent = 0] = /(\d+)(?:\.(\d*))?(?:e(.+))?/.exec(text) as RegExpExecArray;
  const digits = BigInt(whole + fraction);
  const shift = places + Number(exponent) - fraction.length;
  const unit = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * unit;
  const kept = digits / unit;
  const twiceTheRest = (digits % unit) * 2n;
  if (twiceTheRest === unit && exact) return roundedSize(exact(), places);
  return twiceTheRest > unit || (twiceTheRest === unit && kept % 2n === 1n) ? kept + 1n : kept;
}

/** Java's DecimalFormat, for patterns such as `$#,##0.00` or `0.0%`. */
export function formatByPattern(value: ExactNumber, pattern: string): string {
  const [, before, whole, fraction = "", after] =
    /^([^#0,.;']*)((?:[#,]*0[0,]*)|[#,]+)(?:\.(0*#*))?([^#0,.;'E]*)$/.exec(pattern || "#,##0") ?? [];
  if (!whole || /,(?![#0]{3}(,|$))/.test(whole))
    throw unsupported(`The number pattern '${pattern}'`, "Use one like #,##0.00, or format_string.");
  const sign = signOf(value);
  if (!isFiniteNumber(value)) return Number.isNaN(value) ? "NaN" : `${sign}${before}∞${after}`;
  const size = sizeOf(value, pattern.includes("%"));
  const [digits, places = ""] = String(formatNumber(size, fraction.length)).replaceAll(",", "").split(".");
  const zeros = (part: string): number => part.split("0").length - 1;
  const kept = places.replace(/0+$/, "").padEnd(zeros(fraction), "0");
  const padded = (digits === "0" && kept && fraction.startsWith("0") ? "" : digits).padStart(zeros(whole), "0");
  const grouped = whole.includes(",") ? withCommas(padded) : padded;
  return `${sign}${before}${grouped}${kept && `.${kept}`}${after}`;
}
