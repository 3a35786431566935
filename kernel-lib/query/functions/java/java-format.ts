import { invalidArgument, unsupported } from "../../../core/errors/kindlab-error.js";
import type { DataType } from "../../../core/plan/data-type.js";
import { integralBits, isFloating, isIntegral } from "../../../core/plan/type-traits.js";
import { javaDecimalText } from "../../../core/values/format-decimal.js";
import { formatDouble, formatFloat } from "../../../core/values/format-double.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";

const SPECIFIER = /%(?:(\d+)\$)?([-+ 0,(#<]*)(\d+)?(?:\.(\d+))?(.?)/gs;

/** Digits with a point before the last `places`. */
function withPoint(digits: bigint, places: number): string {
  const text = String(digits).padStart(places + 1, "0");
  return places ? `${text.slice(0, -places)}.${text.slice(-places)}` : text;
}

/** Java rounds the digits that a number prints with, half up. */
function fraction(size: string, conversion: string, places: number): string {
  if (conversion === "f") return withPoint(unscaledDecimal(size, places) ?? 0n, places);
  const [mantissa, power] = Number(size).toExponential().split("e");
  const digits = unscaledDecimal(mantissa, places) ?? 0n;
  const carry = Number(String(digits).length > places + 1);
  const exponent = Number(power) + carry;
  return `${withPoint(carry ? digits / 10n : digits, places)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function plainText(value: unknown, type: DataType): string {
  if (type.kind === "double") return formatDouble(value as number);
  if (type.kind === "float") return formatFloat(value as number);
  if (type.kind === "decimal") {
    const digits = unscaledDecimal(value as string, type.scale) ?? 0n;
    return javaDecimalText((digits < 0n ? "-" : "") + withPoint(digits < 0n ? -digits : digits, type.scale));
  }
  if (isIntegral(type) || type.kind === "string" || type.kind === "boolean") return String(value);
  throw unsupported(`A ${type.sql} in format_string`, "Cast it to a string first.");
}

function convert(
  value: unknown,
  type: DataType,
  flags: string,
  width: number,
  places: number | undefined,
  conversion: string,
): string {
  if (conversion === "b") return String(value !== null && value !== false);
  if (value === null || conversion === "s") return (value === null ? "null" : plainText(value, type)).slice(0, places);
  if (conversion === "c" && isIntegral(type)) return String.fromCodePoint(Number(value));
  if ("xo".includes(conversion) && isIntegral(type)) {
    const digits = BigInt.asUintN(integralBits(type), BigInt(value as number)).toString(conversion === "x" ? 16 : 8);
    const prefix = flags.includes("#") ? { x: "0x", o: "0" }[conversion] : "";
    return prefix + digits.padStart(flags.includes("0") ? width - (prefix?.length ?? 0) : 0, "0");
  }
  const fits =
    conversion === "d" ? isIntegral(type) : "fe".includes(conversion) && (isFloating(type) || type.kind === "decimal");
  if (!fits)
    throw invalidArgument(
      `%${conversion} cannot format a ${type.sql}. Use %d for whole numbers, %f or %e for fractions, and %s for text.`,
    );
  if (typeof value === "number" && !Number.isFinite(value))
    return value > 0 && flags.includes("+") ? "+Infinity" : String(value);

  const isNegative = String(value).startsWith("-") || Object.is(value, -0);
  const size = String(value).replace(/^-/, "");
  let digits = conversion === "d" ? size : fraction(size, conversion, places ?? 6);
  if (flags.includes(",")) digits = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  const [before, after] = isNegative
    ? flags.includes("(")
      ? ["(", ")"]
      : ["-", ""]
    : [/[+ ]/.exec(flags)?.[0] ?? "", ""];
  return before + (digits + after).padStart(flags.includes("0") ? width - before.length : 0, "0");
}

/** Java's `String.format`, on exact values of these types. */
export function javaFormat(format: string, values: readonly unknown[], types: readonly DataType[]): string {
  let next = 0;
  let last = 0;
  return format.replace(SPECIFIER, (whole, index, flags, width = 0, places, letter) => {
    if (letter === "%" || letter === "n") return letter === "n" ? "\n" : "%";
    if (!/^[sSbBcdxXofeE]$/.test(letter))
      throw unsupported(`The format '${whole}'`, "Use %s, %d, %f, %e or %x, and %% for a percent sign.");
    if (!flags.includes("<")) last = index ? Number(index) - 1 : next++;
    if (!types[last]) throw invalidArgument(`The format '${format}' has no value for ${whole}.`);
    const text = convert(
      values[last],
      types[last],
      flags,
      Number(width),
      places && Number(places),
      letter.toLowerCase(),
    );
    const cased = letter === letter.toLowerCase() ? text : text.toUpperCase();
    return flags.includes("-") ? cased.padEnd(width) : cased.padStart(width);
  });
}
