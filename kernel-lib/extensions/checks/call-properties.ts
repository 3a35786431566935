import type { Expression } from "../../core/plan/expression.js";
import type { FunctionProperties } from "../../query/functions/properties.js";
import { propertiesOf } from "../../query/functions/table.js";

/** The properties of the function that an expression calls. Any other expression has none. */
export function callProperties(expression: Expression): FunctionProperties {
  return expression.kind === "call" ? propertiesOf(expression.name) : {};
}

/** Whether it can put another value in place of a null, as `coalesce` and CASE can. */
export function canReplaceNulls(expression: Expression): boolean {
  const { fillsNulls, choosesBranch } = callProperties(expression);
  return Boolean(fillsNulls || choosesBranch);
}
