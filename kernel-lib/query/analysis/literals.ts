import { KindlabError } from "../../core/errors/kindlab-error.js";
import { BINARY, BOOLEAN, DOUBLE, INTEGER, LONG, STRING, TIMESTAMP, VOID } from "../../core/plan/data-type.js";
import { type Literal, literal } from "../../core/plan/expression.js";
import { describeValue, isList } from "../../core/values/conform-value.js";
import { isDate } from "../../core/values/is-date.js";
import { call, resolved, type Syntax } from "./syntax.js";

/** A JavaScript value as a literal. A whole number is an int, or a bigint if it must be. */
export function literalSyntax(value: unknown): Syntax {
  if (isList(value) && !(value instanceof Uint8Array)) return call("array", ...Array.from(value, literalSyntax));
  return resolved(scalarLiteral(value));
}

function scalarLiteral(value: unknown): Literal {
  if (value === null) return literal(null, VOID);
  if (typeof value === "string") return literal(value, STRING);
  if (typeof value === "boolean") return literal(value, BOOLEAN);
  if (typeof value === "number") {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) return literal(value, DOUBLE);
    return literal(value, value === (value | 0) ? INTEGER : LONG);
  }
  if (typeof value === "bigint" && value === BigInt.asIntN(64, value)) return literal(value, LONG);
  if (isDate(value) && !Number.isNaN(value.getTime())) return literal(BigInt(value.getTime()) * 1000n, TIMESTAMP);
  if (value instanceof Uint8Array) return literal(new Uint8Array(value), BINARY);

  let advice = "Give a Column, a number, text, a boolean, a Date, an array or null.";
  if (value instanceof Promise) advice = "Put `await` before it.";
  if (value === undefined) advice = "Check the name that it came from, or write null for a missing value.";
  throw new KindlabError(
    "UNSUPPORTED_FEATURE.LITERAL_TYPE",
    `${describeValue(value)} cannot be a value in an expression. ${advice}`,
  );
}
