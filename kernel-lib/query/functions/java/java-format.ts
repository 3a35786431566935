import { invalidArgument, unsupported } from "../../../core/errors/kindlab-error.js";
import type { DataType } from "../../../core/plan/data-type.js";
import { integralBits, isFloating, isIntegral } from "../../../core/plan/type-traits.js";
import { javaDecimalText } from "../../../core/values/format-decimal.js";
import { formatDouble, formatFloat } from "../../../core/values/format-double.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import { withCommas } from "./format-number.js";

const SPECIFIER = /%(?:(\d+)\$)?([-+ 0,(#<]*)(\d+)?(?:\.(\d+))?(.?)/gs;

/** Digits with a point before the last `places`. */
function withPoint(digits: bigint, places: number): string {
  const text = String(digits).padStart(places + 1, "0");
  return places ? `${text.slice(0, -places)}.${text.slice(-places)}` : text;
}

/** `%f`. Java rounds the digits that a number prints with, half up. */
function fixedPoint(magnitude: string, places: number): string {
  return withPoint(unscaledDecimal(magnitude, places) ?? 0n, places);
}

/** `%e`, which rounds in the same way. */
function scientific(magnitude: string, places: number): string {
  const [mantissa, power] = Number(magnitude).toExponential().split("e");
  let digits = unscaledDecimal(mantissa, places) ?? 0n;
  let exponent = Number(power);
  // Rounding may carry, as from 9.99 to 10.0.
  if (String(digits).length > places + 1) {
    digits /= 10n;
    exponent++;
  }
  const sign = exponent < 0 ? "-" : "+";
  return `${withPoint(digits, places)}e${sign}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function plainText(value: unknown, type: DataType): string {
  if (type.kind === "double") return formatDouble(value as number);
  if (type.kind === "float") return formatFloat(value as number);
  if (type.kind === "decimal") {
    const digits = unscaledDecimal(value as string, type.scale) ?? 0n;
    const text = digits < 0n ? `-${withPoint(-digits, type.scale)}` : withPoint(digits, type.scale);
    return javaDecimalText(text);
  }
  if (isIntegral(type) || type.kind === "string" || type.kind === "boolean") return String(value);
  throw unsupported(`A ${type.sql} in format_string`, "Cast it to a string first.");
}

/** One specifier of a format, such as `%,10.2f`. */
interface Specifier {
  readonly flags: string;
  readonly width: number;
  readonly places: number | undefined;
  /** Its last letter, in lower case. */
  readonly conversion: string;
}

const DEFAULT_PLACES = 6;

function convert(value: unknown, type: DataType, specifier: Specifier): string {
  const { places, conversion } = specifier;
  if (conversion === "b") return String(value !== null && value !== false);
  if (value === null) return "null".slice(0, places);
  if (conversion === "s") return plainText(value, type).slice(0, places);
  if (isIntegral(type)) {
    if (conversion === "c") return String.fromCodePoint(Number(value));
    if (conversion === "x" || conversion === "o") return unsignedText(BigInt(value as number), type, specifier);
    if (conversion === "d") return signedText(value, specifier);
  }
  const isFraction = isFloating(type) || type.kind === "decimal";
  if (isFraction && (conversion === "f" || conversion === "e")) return signedText(value, specifier);
  throw invalidArgument(
    `%${conversion} cannot format a ${type.sql}. Use %d for whole numbers, %f or %e for fractions, and %s for text.`,
  );
}

/** `%x` or `%o`, which show a negative number's two's complement. */
function unsignedText(value: bigint, type: DataType, specifier: Specifier): string {
  const isHex = specifier.conversion === "x";
  const digits = BigInt.asUintN(integralBits(type), value).toString(isHex ? 16 : 8);
  const radixPrefix = isHex ? "0x" : "0";
  return zeroPadded(specifier.flags.includes("#") ? radixPrefix : "", digits, specifier);
}

/** `%d`, `%f` or `%e`. */
function signedText(value: unknown, specifier: Specifier): string {
  const { flags, places = DEFAULT_PLACES, conversion } = specifier;
  if (typeof value === "number" && !Number.isFinite(value)) {
    return value > 0 && flags.includes("+") ? "+Infinity" : String(value);
  }

  let digits = String(value).replace(/^-/, "");
  if (conversion === "f") digits = fixedPoint(digits, places);
  if (conversion === "e") digits = scientific(digits, places);
  if (flags.includes(",")) digits = digits.replace(/^\d+/, withCommas);

  const isNegative = String(value).startsWith("-") || Object.is(value, -0);
  if (!isNegative) return zeroPadded(/[+ ]/.exec(flags)?.[0] ?? "", digits, specifier);
  return flags.includes("(") ? zeroPadded("(", `${digits})`, specifier) : zeroPadded("-", digits, specifier);
}

/** With the flag 0, zeros fill the width between the prefix and the digits. */
function zeroPadded(prefix: string, digits: string, { flags, width }: Specifier): string {
  return prefix + (flags.includes("0") ? digits.padStart(width - prefix.length, "0") : digits);
}

/** Java's `String.format`, on exact values of these types. */
export function javaFormat(format: string, values: readonly unknown[], types: readonly DataType[]): string {
  let next = 0;
  let last = 0;
  return format.replace(SPECIFIER, (whole, index, flags, width = 0, places, letter) => {
    if (letter === "%") return "%";
    if (letter === "n") return "\n";
    if (!/^[sSbBcdxXofeE]$/.test(letter)) {
      throw unsupported(`The format '${whole}'`, "Use %s, %d, %f, %e or %x, and %% for a percent sign.");
    }
    if (!flags.includes("<")) last = index ? Number(index) - 1 : next++;
    if (!types[last]) throw invalidArgument(`The format '${format}' has no value for ${whole}.`);
    const conversion = letter.toLowerCase();
    const specifier = { flags, width: Number(width), places: places && Number(places), conversion };
    const text = convert(values[last], types[last], specifier);
    const cased = letter === conversion ? text : text.toUpperCase();
    return flags.includes("-") ? cased.padEnd(width) : cased.padStart(width);
  });
}
