import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { type DecimalType, LONG, MAX_PRECISION } from "../../../core/plan/data-type.js";
import type { Call } from "../../../core/plan/expression.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import type { RowFunction, SqlWriter } from "../definition.js";

// DuckDB keeps every step of a calculation within 38 digits. Spark calculates exactly, and rounds only the result.

/** A result's digits, cut toward zero, from those of two operands. In all three, `unit` stands for 1. */
type Operation = (a: bigint, b: bigint, unit: bigint) => bigint;

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b, unit) => (a * b) / unit,
  "/": (a, b, unit) => (a * unit) / b,
  "%": (a, b) => a % b,
  pmod: (a, b) => (a % b < 0n ? ((a % b) + b) % b : a % b),
} satisfies Record<string, Operation>;

export type DecimalOperator = keyof typeof OPERATIONS;

/** The places that DuckDB's own steps carry. */
function placesOf(operator: DecimalOperator, left: DecimalType, right: DecimalType, result: DecimalType): number {
  if (operator === "*") return left.scale + right.scale;
  return Math.max(left.scale, operator === "/" ? result.scale + 1 + right.scale : right.scale);
}

/** Whether DuckDB's steps may need more digits than it has, even though the result fits its type. */
export function mayOutgrow(operator: DecimalOperator, { args, type }: Call): boolean {
  if (type.kind !== "decimal") return false;
  const [left, right] = args.map((arg) => arg.type as DecimalType);
  const places = placesOf(operator, left, right, type);
  if (operator === "+" || operator === "-" || operator === "*") return places > type.scale;
  return [left, right].some(({ precision, scale }) => precision - scale + places >= MAX_PRECISION);
}

/** DuckDB's `native` SQL for the rows that stay within its 38 digits, and JavaScript for the rest. A divisor must not be zero. */
export function withExactFallback(
  operator: DecimalOperator,
  values: readonly string[],
  sql: SqlWriter,
  call: Call,
  native: (a: string, b: string) => string,
): string {
  const [left, right] = call.args.map((arg) => arg.type as DecimalType);
  const type = call.type as DecimalType;
  const places = placesOf(operator, left, right, type);
  const form = {
    name: `decimal ${operator} ${call.settings.ansi}`,
    parameters: [left, right],
    returns: type,
    isExact: true,
    compute: exactOperation(operator, Math.max(left.scale, right.scale, type.scale + 1), type, call.settings.ansi),
  };
  if (places >= MAX_PRECISION) return sql.javascript(form, values);
  return sql.reuse(values, (a, b) => {
    const sizes = [a, b].map((value) => `abs(CAST(${value} AS DOUBLE))`);
    const size = operator === "*" ? sizes.join(" * ") : `greatest(${sizes.join(", ")})`;
    const bound = `1e${MAX_PRECISION - 1 - places}`;
    return `CASE WHEN ${size} >= ${bound} THEN ${sql.javascript(form, [a, b])} ELSE CAST(${native(a, b)} AS ${sql.typeName(type)}) END`;
  });
}

/** `div` of two decimals. As in Java, a quotient past a long's range wraps around. */
export function wholeQuotient(values: readonly string[], sql: SqlWriter, { args }: Call): string {
  const compute = (a: string | null, b: string | null): bigint | null => {
    if (a === null || b === null) return null;
    const dividend = unscaledDecimal(a, MAX_PRECISION) as bigint;
    const divisor = unscaledDecimal(b, MAX_PRECISION) as bigint;
    return BigInt.asIntN(64, dividend / divisor);
  };
  const parameters = args.map((arg) => arg.type);
  return sql.javascript({ name: "decimal div", parameters, returns: LONG, isExact: true, compute }, values);
}

/** The operation on whole numbers with `scale` implied places, rounded half up to the result's type. */
function exactOperation(
  operator: DecimalOperator,
  scale: number,
  type: DecimalType,
  isStrict: boolean,
): RowFunction["compute"] {
  const unit = 10n ** BigInt(scale);
  const dropped = 10n ** BigInt(scale - type.scale);
  const limit = 10n ** BigInt(type.precision);
  return (a: string | null, b: string | null): string | null => {
    if (a === null || b === null) return null;
    const digits = OPERATIONS[operator](unscaledDecimal(a, scale) as bigint, unscaledDecimal(b, scale) as bigint, unit);
    const size = ((digits < 0n ? -digits : digits) + dropped / 2n) / dropped;
    if (size < limit) return `${digits < 0n ? -size : size}e-${type.scale}`;
    if (!isStrict) return null;
    throw new KindlabError(
      "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
      `A result is too large for ${type.sql}.\nCast to "double" first, or to a decimal with fewer places.`,
    );
  };
}
