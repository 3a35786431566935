import { unsupported } from "../errors/kindlab-error.js";

const numberFormats = new Map<number, Intl.NumberFormat>();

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
  const digits = Math.min(places, 20);
  if (!numberFormats.has(digits)) {
    const options = { minimumFractionDigits: digits, maximumFractionDigits: digits, roundingMode: "halfEven" };
    numberFormats.set(digits, new Intl.NumberFormat("en-US", options as Intl.NumberFormatOptions));
  }
  // Java breaks a tie by the double's exact value, and Intl by its shortest digits unless it is given more.
  const isTie = typeof value === "number" && new RegExp(`\\.\\d{${digits}}5$`).test(String(value));
  const exact = (isTie ? value.toFixed(100) : value) as number;
  return (numberFormats.get(digits) as Intl.NumberFormat).format(exact) + "0".repeat(places - digits);
}

/** Java's DecimalFormat, for patterns such as `$#,##0.00` or `0.0%`. */
export function formatByPattern(value: ExactNumber, pattern: string): string {
  const [, before, whole, fraction = "", after] =
    /^([^#0,.;']*)((?:[#,]*0[0,]*)|[#,]+)(?:\.(0*#*))?([^#0,.;'E]*)$/.exec(pattern || "#,##0") ?? [];
  if (!whole || /,(?![#0]{3}(,|$))/.test(whole))
    throw unsupported(`The number pattern '${pattern}'`, "Use one like #,##0.00, or format_string.");
  const size = sizeOf(value, pattern.includes("%"));
  const [digits, places = ""] = String(formatNumber(size, fraction.length)).replaceAll(",", "").split(".");
  const zeros = (part: string): number => part.split("0").length - 1;
  const kept = places.replace(/0+$/, "").padEnd(zeros(fraction), "0");
  const padded = (digits === "0" && kept && fraction.startsWith("0") ? "" : digits).padStart(zeros(whole), "0");
  const grouped = whole.includes(",") ? padded.replace(/\B(?=(\d{3})+$)/g, ",") : padded;
  return `${Number(value) < 0 ? "-" : ""}${before}${grouped}${kept && `.${kept}`}${after}`;
}
