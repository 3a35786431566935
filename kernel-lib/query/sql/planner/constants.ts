import { unsupported } from "../../../core/errors/kindlab-error.js";
import type { Expression } from "../../../core/plan/expression.js";
import { isIntegral } from "../../../core/plan/type-traits.js";
import { labelOf } from "../../functions/label.js";

const SIGNS: ReadonlyMap<string, bigint> = new Map([
  ["positive", 1n],
  ["negative", -1n],
  ["unary -", -1n],
]);

/** The value of a whole number that the plan needs before any row is read. Only `+`, `-` and `*` may compute it. */
export function wholeNumber(expression: Expression, place: string): bigint {
  if (isIntegral(expression.type)) {
    if (expression.kind === "literal" && expression.value !== null) return BigInt(expression.value as number | bigint);
    if (expression.kind === "cast") return wholeNumber(expression.child, place);
    if (expression.kind === "call" && expression.args.length === 1 && SIGNS.has(expression.name)) {
      return (SIGNS.get(expression.name) as bigint) * wholeNumber(expression.args[0], place);
    }
    if (expression.kind === "call" && ["+", "-", "*"].includes(expression.name)) {
      const [a, b] = expression.args.map((arg) => wholeNumber(arg, place));
      return expression.name === "+" ? a + b : expression.name === "-" ? a - b : a * b;
    }
  }
  throw unsupported(`\`${labelOf(expression)}\` in ${place}`, "Give a whole number, or pass one as a parameter.");
}
