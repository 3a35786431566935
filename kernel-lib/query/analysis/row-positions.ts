import { type Call, type Expression, rowNumber } from "../../core/plan/expression.js";
import { findAll } from "../../core/plan/walk-expression.js";
import { isCallOf } from "../functions/known-names.js";
import { makerFor } from "../functions/make-call.js";
import { definitionOf, propertiesOf } from "../functions/table.js";

// Spark draws a random number each time that it computes the call. Here the call is given its place among those times.

/** Whether it is a call that gives another value on each row, as `rand` does. */
export function isPositional(expression: Expression): expression is Call {
  return expression.kind === "call" && Boolean(definitionOf(expression.name).positional);
}

/** Whether it needs its row's position, and has not yet been given it. */
export function lacksPosition({ name, args }: Call): boolean {
  const { positional, parameters } = definitionOf(name);
  return Boolean(positional) && args.length === parameters.length;
}

/** The occurrences of the seeded calls that the expressions hold just once. The copies of any other must stay equal. */
export function singleDraws(expressions: readonly Expression[]): Set<number | undefined> {
  const occurrences = [...new Set(expressions)].flatMap((it) => findAll(it, isPositional)).map((it) => it.occurrence);
  return new Set(occurrences.filter((it) => it && occurrences.indexOf(it) === occurrences.lastIndexOf(it)));
}

/** The row's position from 1, among the rows for which `guard` holds. */
export function positionOf({ settings }: Call, guard?: Expression): Expression {
  const all = rowNumber(settings);
  if (!guard) return all;
  const make = makerFor(settings);
  const call = make("count", make("case", guard, 1));
  return make("greatest", Object.freeze({ ...all, call, type: call.type }), 1);
}

/** The test for the rows on which Spark computes the operand that follows `earlier`, within those of `guard`. */
export function guardAfter(call: Call, earlier: readonly Expression[], guard?: Expression): Expression | undefined {
  const tests = testsAfter(call, earlier);
  if (guard) tests.unshift(guard);
  const make = makerFor(call.settings);
  return tests.length > 0 ? tests.reduce((a, b) => make("and", a, b)) : undefined;
}

/** The conditions under which the call has not short-circuited at any of its `earlier` operands. */
function testsAfter(call: Call, earlier: readonly Expression[]): Expression[] {
  const make = makerFor(call.settings);
  const isNot = (value: Expression, truth: boolean): Expression => make("not", make("<=>", value, truth));
  if (isCallOf(call, "and")) return earlier.map((operand) => isNot(operand, false));
  if (isCallOf(call, "or")) return earlier.map((operand) => isNot(operand, true));
  const { fillsNulls, choosesBranch } = propertiesOf(call.name);
  if (fillsNulls) return earlier.map((operand) => make("isnull", operand));
  if (!choosesBranch) return [];
  // Conditions and results alternate, and an odd last operand is the ELSE.
  const conditions = earlier.filter((_, i) => i % 2 === 0 && i < call.args.length - 1);
  const isResult = earlier.length % 2 === 1;
  return conditions.map((it, i) => (isResult && i === conditions.length - 1 ? it : isNot(it, true)));
}
