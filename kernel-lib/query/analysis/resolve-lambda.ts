import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { type Expression, needsOwnNode } from "../../core/plan/expression.js";
import { findAll } from "../../core/plan/walk-expression.js";
import { LAMBDA, VARIABLE, variable } from "../functions/entries/lambdas.js";
import { isCallOf } from "../functions/known-names.js";
import { labelOf } from "../functions/label.js";
import { makeCall } from "../functions/make-call.js";
import { entryOf } from "../functions/table.js";
import { isPositional } from "./row-positions.js";
import type { Scope } from "./scope.js";
import type { Syntax } from "./syntax.js";

export function misplacedLambda(): KindlabError {
  return new KindlabError(
    "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
    "A lambda belongs in a function that takes one, such as transform or filter.",
  );
}

/** The lambda that follows `earlier` among a function's arguments. Those give its variables their types. */
export function resolveLambda(
  written: { readonly names?: readonly string[]; readonly body: Syntax },
  owner: string,
  earlier: readonly Expression[],
  scope: Scope,
  resolve: (syntax: Syntax, scope: Scope) => Expression,
): Expression {
  const { parameters } = entryOf(owner);
  const { lambda } = parameters[earlier.length] ?? {};
  if (!lambda) throw misplacedLambda();
  const wrong = earlier.findIndex((arg, i) => !parameters[i].accept(arg, scope.settings));
  if (wrong >= 0) {
    const detail = `${owner} needs ${parameters[wrong].expects}, but \`${labelOf(earlier[wrong])}\` is ${earlier[wrong].type.sql}.`;
    throw new KindlabError("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", detail);
  }
  const types = lambda.variables(earlier);
  const required = types.length - lambda.optional;
  const names = written.names ?? Array<string>(required).fill("");
  if (names.length > types.length || names.length < required) {
    throw new KindlabError(
      "INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH",
      `This function of ${owner} takes ${types.length} values, not ${names.length}.`,
    );
  }
  const { variables: outer = [] } = scope;
  const own = names.map((name, i) => ({ name, value: variable(outer.length + i, types[i], scope.settings) }));
  const result = resolve(written.body, { ...scope, variables: [...outer, ...own] });

  const [draw] = findAll(result, isPositional);
  if (draw) throw unsupported(`\`${labelOf(draw)}\` in a lambda`, "Explode the array first, or make it a column.");

  const isHoisted = (part: Expression): boolean =>
    needsOwnNode(part) || (part.kind === "call" && part.role !== "scalar");
  const isOwn = (part: Expression): boolean => isCallOf(part, VARIABLE) && own.some(({ value }) => value === part);
  const hoisted = findAll(result, isHoisted).find((part) => findAll(part, isOwn).length > 0);
  if (hoisted) throw unsupported(`\`${labelOf(hoisted)}\` on a lambda's variable`, "Explode the array first.");
  return makeCall(LAMBDA, [result, ...own.map(({ value }) => value)], scope.settings);
}
