import { idsOf } from "../../core/plan/attribute.js";
import type { Call, Expression } from "../../core/plan/expression.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { childrenOf, referencesOf } from "../../core/plan/walk-expression.js";
import { defaultCastMode } from "../../query/functions/coercion/cast-rules.js";
import type { SqlWriter } from "../../query/functions/definition.js";
import { isCallOf, isTryFunction } from "../../query/functions/known-names.js";
import { propertiesOf, shortCircuitOf } from "../../query/functions/table.js";
import { isShort, repeat } from "./named-values.js";

// Short-circuit evaluation. Spark computes a call's operands one at a time and stops once the result is known, so
// `n != 0 AND 1 / n > 0` never divides by zero. DuckDB computes every operand for every row, or none if constant folding
// removes the call. The difference shows only when an operand raises an error, so only such operands are guarded here.
// Each function's own rule is in its entry, as `nullIntolerant` or `shortCircuit`.

/** An argument's SQL, and whether computing it can raise an error. */
export interface Operand {
  readonly sql: string;
  readonly canFail: boolean;
}

/** Each operand may add a level of nesting, which a long list of values cannot afford. */
const MAX_OPERANDS = 8;

/** A longer operand that cannot be bound to a name is not copied into a guard, since each copy may be copied again. */
const MAX_COPIED_LENGTH = 2000;

interface ShortCircuitOptions {
  /** Whether Spark computes the call without optimising it, so that constant folding removes no operand. */
  readonly isUnoptimised: boolean;
  /** Computes an operand once, and binds it to a name for the rest of the call. Absent where that cannot be afforded. */
  readonly bind?: SqlWriter["once"];
}

/** The SQL that `write` makes of the operands, guarded so that it fails on just the rows where Spark's call does. */
export function withShortCircuit(
  call: Call,
  operands: readonly Operand[],
  { isUnoptimised, bind }: ShortCircuitOptions,
  write: (args: readonly string[]) => string,
): string {
  const unguarded = operands.map((operand) => operand.sql);
  // A lambda's body is not computed in its operand's place, but for each element.
  const canFail = (position: number): boolean =>
    operands[position].canFail && !isCallOf(call.args[position], "lambdafunction");
  const needsGuards = !propertiesOf(call.name).conditional && operands.some((_, position) => canFail(position));
  if (!needsGuards || operands.length > MAX_OPERANDS) return write(unguarded);

  const rule = shortCircuitOf(call.name);
  const order = evaluationOrder(call, isUnoptimised);

  /** The call, once the operands before `step` are in place. `guards` hold on the rows that have not short-circuited. */
  const writeFrom = (step: number, values: readonly string[], guards: readonly string[]): string => {
    if (step === order.length) return write(values);
    const position = order[step];
    const isGuarded = canFail(position) && guards.length > 0;
    const value = isGuarded ? `CASE WHEN ${guards.join(" AND ")} THEN ${values[position]} END` : values[position];

    const laterCanFail = order.slice(step + 1).some(canFail);
    const guardFrom = (sql: string): string | undefined =>
      laterCanFail ? rule?.continuesIf(position, values.with(position, sql), call) : undefined;
    const writeRest = (sql: string): string => {
      const guard = guardFrom(sql);
      return writeFrom(step + 1, values.with(position, sql), guard ? [...guards, guard] : guards);
    };

    const guardsLater = guardFrom(value) !== undefined;
    // Binding an operand to a name also keeps DuckDB from folding it away.
    const mustBeComputed = isUnoptimised && canFail(position) && mayBeFoldedAway(call, position);
    if (bind && (mustBeComputed || (guardsLater && !isShort(value)))) return bind([value], writeRest);
    if (guardsLater && value.length <= MAX_COPIED_LENGTH) return repeat([value], writeRest);
    return writeFrom(step + 1, values.with(position, value), guards);
  };
  return writeFrom(0, unguarded, []);
}

/** The positions of a call's operands, in the order in which Spark computes them. */
function evaluationOrder(call: Call, isUnoptimised: boolean): number[] {
  const { startsWith = 0, isSymmetric } = shortCircuitOf(call.name) ?? {};
  const positions = [...call.args.keys()];
  // The optimiser sees the constants that can short-circuit the call before any row is read.
  const canShortCircuit = isCallOf(call, "and", "or") ? isFoldable : mayFoldToNull;
  const folded = isSymmetric && !isUnoptimised ? positions.filter((at) => canShortCircuit(call.args[at])) : [];
  return [...new Set([...folded, startsWith, ...positions])];
}

/** Whether DuckDB's optimiser may remove an operand because of a constant beside it. */
function mayBeFoldedAway(call: Call, position: number): boolean {
  if (isCallOf(call, "and", "or")) return true;
  const { movesConstants } = propertiesOf(call.name);
  const others = call.args.toSpliced(position, 1);
  return others.some((arg) => mayFoldToNull(arg) || (movesConstants && isFoldable(arg)));
}

/** The call's arguments after Spark's constant folding, which happens outside any `try_` function, and so can fail. */
export function optimisedArguments(call: Call): readonly Expression[] {
  if (!isTryFunction(call.name) || isFoldable(call)) return call.args;
  const withStrictCasts = (arg: Expression): Expression => {
    if (arg.kind !== "cast" || !arg.implicit) return arg;
    return { ...arg, mode: defaultCastMode(call.settings), child: withStrictCasts(arg.child) };
  };
  return call.args.map((arg) => (isFoldable(arg) ? withStrictCasts(arg) : arg));
}

/** A predicate of a filter or a join, after the IS NOT NULL tests that Spark infers for the columns that it compares. */
export function withInferredNotNull(call: Call, operands: readonly Operand[], predicate: string): string {
  if (!propertiesOf(call.name).infersNotNull || !operands.some((operand) => operand.canFail)) return predicate;
  const nullableColumns = operands.filter(
    ({ canFail }, position) => !canFail && call.args[position].nullable && isColumn(call.args[position]),
  );
  const tests = nullableColumns.map(({ sql }) => `${sql} IS NOT NULL`);
  return [...tests, predicate].join(" AND ");
}

function isColumn(expression: Expression): boolean {
  return expression.kind === "cast" ? isColumn(expression.child) : expression.kind === "column";
}

/** The ids of the columns that the expressions read just once, in a branch of a conditional that some rows skip. */
export function readInOneBranch(expressions: readonly Expression[]): Set<number> {
  const seen = new Set<number>();
  const repeated = new Set<number>();
  for (const { id } of referencesOf(expressions)) {
    if (seen.has(id)) repeated.add(id);
    seen.add(id);
  }
  const readInBranches = referencesOf(expressions.flatMap(branchesOf));
  return idsOf(readInBranches.filter(({ id }) => !repeated.has(id)));
}

function branchesOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "call" && propertiesOf(expression.name).conditional) return expression.args.slice(1);
  return childrenOf(expression).flatMap(branchesOf);
}

/** Whether Spark's optimiser folds it into a constant. */
export function isFoldable(expression: Expression): boolean {
  if (expression.kind === "literal") return true;
  if (expression.kind === "cast") return isFoldable(expression.child);
  if (expression.kind !== "call" || propertiesOf(expression.name).neverFolded) return false;
  return childrenOf(expression).every(isFoldable);
}

/** Whether it holds a constant that may be null, which DuckDB would propagate through each call around it. */
function mayFoldToNull(expression: Expression): boolean {
  if (expression.kind === "cast") {
    // These casts may be marked nullable, but they make no null.
    const makesNoNull = expression.mode === "ansi" || (expression.implicit && isNumeric(expression.child.type));
    if (makesNoNull) return mayFoldToNull(expression.child);
  }
  return expression.nullable && (isFoldable(expression) || childrenOf(expression).some(mayFoldToNull));
}
