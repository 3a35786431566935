import {
  DATE,
  type DataType,
  DecimalType,
  DOUBLE,
  INTEGER,
  LONG,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  VOID,
} from "../../core/plan/data-type.js";
import { widerType } from "../formats/fields/wider-type.js";

// Spark's rules for a folder's value are stricter than those for CSV, so `month=2024-01` stays text.

const WHOLE = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;
const JAVA_DOUBLE = /^\s*[+-]?(NaN|Infinity|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?[dDfF]?)\s*$/;
const DAY = /^\d{4}-\d\d-\d\d$/;
const DAY_AND_TIME = /^(\d{4}-\d\d-\d\d) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d)?$/;

/** The type that Spark gives a column whose folders have these values. */
export function inferPartitionType(values: readonly string[]): DataType {
  return values.map(typeOf).reduce(widerWithoutRounding, VOID);
}

function typeOf(value: string): DataType {
  if (WHOLE.test(value) && fitsIn(32, value)) return INTEGER;
  if (WHOLE.test(value) && fitsIn(64, value)) return LONG;
  const digits = wholeDigits(value);
  if (digits !== undefined && digits <= MAX_PRECISION) return new DecimalType(digits, 0);
  if (JAVA_DOUBLE.test(value)) return DOUBLE;
  if (isDay(value)) return DATE;
  return isDay(DAY_AND_TIME.exec(value)?.[1] ?? "") ? TIMESTAMP : STRING;
}

const fitsIn = (bits: number, value: string): boolean => BigInt.asIntN(bits, BigInt(value)) === BigInt(value);

/** How many digits a number has, if it is written with none after its point, as `1.5e3` is. */
function wholeDigits(value: string): number | undefined {
  const [, whole, fraction, exponent = "0"] = DECIMAL.exec(value) ?? [];
  if (whole === undefined) return undefined;
  const zeros = Number(exponent) - fraction.length;
  if (zeros < 0) return undefined;
  return Math.max(1, (whole + fraction).replace(/^0+/, "").length) + zeros;
}

function isDay(value: string): boolean {
  return DAY.test(value) && new Date(value).toJSON()?.startsWith(value) === true;
}

/** A double would drop the last digits of a long or a decimal, so a mixture of those stays text. */
function widerWithoutRounding(known: DataType, added: DataType): DataType {
  const wider = widerType(known, added);
  const hasManyDigits = (type: DataType): boolean => type === LONG || type.kind === "decimal";
  return wider === DOUBLE && (hasManyDigits(known) || hasManyDigits(added)) ? STRING : wider;
}
