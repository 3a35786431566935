import { unsupported } from "../../../core/errors/kindlab-error.js";

/** Java prints no more of a double than this. */
const MAX_PLACES = 340;
/** The most that `toFixed` gives. */
const MAX_FIXED_PLACES = 100;

/** A long, or a decimal such as "125e-2", has more digits than a double holds. */
export type ExactNumber = number | bigint | string;

function magnitudeOf(value: ExactNumber, isPercent: boolean): ExactNumber {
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
  const exact =
    typeof value === "number" && places < MAX_FIXED_PLACES ? (): string => value.toFixed(MAX_FIXED_PLACES) : undefined;
  const digits = String(roundedMagnitude(String(value), places, exact)).padStart(places + 1, "0");
  const point = digits.length - places;
  const whole = sign + withCommas(digits.slice(0, point));
  return places > 0 ? `${whole}.${digits.slice(point)}` : whole;
}

const signOf = (value: ExactNumber): string => (Number(value) < 0 || Object.is(value, -0) ? "-" : "");
const isFiniteNumber = (value: ExactNumber): boolean => typeof value !== "number" || Number.isFinite(value);
export const withCommas = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ",");

/** A written number's magnitude in units of its last kept place. A tie is broken by its `exact` digits, or goes to even. */
function roundedMagnitude(text: string, places: number, exact?: () => string): bigint {
  const [, whole, fraction = "", exponent = 0] = /(\d+)(?:\.(\d*))?(?:e(.+))?/.exec(text) as RegExpExecArray;
  const digits = BigInt(whole + fraction);
  const shift = places + Number(exponent) - fraction.length;
  const unit = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * unit;
  const kept = digits / unit;
  const twiceTheRest = (digits % unit) * 2n;
  if (twiceTheRest === unit && exact) return roundedMagnitude(exact(), places);
  return twiceTheRest > unit || (twiceTheRest === unit && kept % 2n === 1n) ? kept + 1n : kept;
}

/** Its groups are a prefix, the whole digits, the decimal places and a suffix. */
const NUMBER_PATTERN = /^([^#0,.;']*)((?:[#,]*0[0,]*)|[#,]+)(?:\.(0*#*))?([^#0,.;'E]*)$/;

/** Java's DecimalFormat, for patterns such as `$#,##0.00` or `0.0%`. */
export function formatByPattern(value: ExactNumber, pattern: string): string {
  const [, before, whole, fraction = "", after] = NUMBER_PATTERN.exec(pattern || "#,##0") ?? [];
  if (!whole || /,(?![#0]{3}(,|$))/.test(whole)) {
    throw unsupported(`The number pattern '${pattern}'`, "Use one like #,##0.00, or format_string.");
  }
  const sign = signOf(value);
  if (!isFiniteNumber(value)) return Number.isNaN(value) ? "NaN" : `${sign}${before}∞${after}`;
  const size = magnitudeOf(value, pattern.includes("%"));
  const [digits, places = ""] = String(formatNumber(size, fraction.length)).replaceAll(",", "").split(".");
  const zeros = (part: string): number => part.split("0").length - 1;
  const kept = places.replace(/0+$/, "").padEnd(zeros(fraction), "0");
  const dropsLeadingZero = digits === "0" && kept !== "" && fraction.startsWith("0");
  const padded = (dropsLeadingZero ? "" : digits).padStart(zeros(whole), "0");
  const grouped = whole.includes(",") ? withCommas(padded) : padded;
  const number = kept ? `${grouped}.${kept}` : grouped;
  return sign + before + number + after;
}
