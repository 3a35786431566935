import type { DataType } from "../../core/plan/data-type.js";
import type { Call, Expression } from "../../core/plan/expression.js";
import { integralBits, isIntegral, isNumeric } from "../../core/plan/type-traits.js";
import { isCallOf, isNamed, type KnownName } from "./known-names.js";

export type Constant = null | boolean | number | string | readonly Constant[];

const INT_LIMIT = 2 ** 31;
/** The decimal digits that a double is sure to hold. */
const DOUBLE_DIGITS = 15;

/** The arithmetic that people write in an option, as in `lag(x, 7 * 4)` or `percentile(x, 1 / 3)`. */
const OPERATORS = new Map<KnownName, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
]);

/** The value of a literal, of an array of them or of simple arithmetic on them, and otherwise `undefined`. */
export function constantOf(expression: Expression): Constant | undefined {
  if (expression.kind === "literal") return asType(expression.value, expression.type);
  if (expression.kind === "cast") return asType(constantOf(expression.child), expression.type);
  return expression.kind === "call" ? resultOf(expression) : undefined;
}

function asType(value: unknown, type: DataType): Constant | undefined {
  if (value === null || value === undefined || Array.isArray(value)) return value;
  if (isNumeric(type)) return asNumber(value, type);
  if (type.kind === "string") {
    return typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER ? String(value) : undefined;
  }
  if (type.kind !== "boolean") return undefined;
  if (typeof value === "string" && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  return typeof value === "boolean" ? value : undefined;
}

/** What the cast would refuse is NaN. */
function asNumber(value: unknown, type: DataType): number {
  const number = value === "" ? Number.NaN : Number(value);
  if (!isIntegral(type)) return number;
  return Math.abs(number) <= 2 ** (integralBits(type) - 1) ? Math.trunc(number) : Number.NaN;
}

function resultOf(call: Call): Constant | undefined {
  const { name, args, type } = call;
  if (isCallOf(call, "named as", "positive")) return constantOf(args[0]);
  const values: Constant[] = [];
  for (const arg of args) {
    const value = constantOf(arg);
    if (value === undefined) return undefined;
    values.push(value);
  }
  if (isNamed(name, "array")) return values;
  if (isNamed(name, "concat") && type.kind === "string") return values.includes(null) ? null : values.join("");
  const [a, b] = values;
  if (typeof a !== "number") return undefined;
  if (isNamed(name, "negative", "unary -")) return -a;
  const result = typeof b === "number" ? OPERATORS.get(name as KnownName)?.(a, b) : undefined;
  // Only the engine knows what an overflow or a division by zero gives.
  if (result === undefined || !(Math.abs(result) < INT_LIMIT)) return undefined;
  return type.kind === "decimal" ? Number(result.toFixed(Math.min(type.scale, DOUBLE_DIGITS))) : result;
}
