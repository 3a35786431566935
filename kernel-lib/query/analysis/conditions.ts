import { KindlabError } from "../../core/errors/kindlab-error.js";
import { BOOLEAN } from "../../core/plan/data-type.js";
import { type Expression, isAggregate, literal } from "../../core/plan/expression.js";
import { findAll } from "../../core/plan/walk-expression.js";
import { labelOf } from "../functions/label.js";
import { isPositional } from "./row-positions.js";

/** A condition, which must be a boolean. `errorClass` is for one that is not. */
export function asCondition(expression: Expression, errorClass: string): Expression {
  if (expression.kind === "literal" && expression.type.kind === "void") return literal(null, BOOLEAN);
  if (expression.type.kind === "boolean") return expression;
  throw new KindlabError(
    errorClass,
    `\`${labelOf(expression)}\` is ${expression.type.sql}, but a condition is needed here, such as F.col("a").gt(0).`,
  );
}

/** The condition of an aggregate's FILTER, which tests one row at a time. */
export function asAggregateFilter(condition: Expression): Expression {
  const refuse = (kind: string, test: (part: Expression) => boolean): void => {
    const [part] = findAll(condition, test);
    if (!part) return;
    throw new KindlabError(
      `INVALID_AGGREGATE_FILTER.${kind}`,
      `An aggregate's FILTER cannot hold \`${labelOf(part)}\`. Compute it in an earlier step, and filter on that column.`,
    );
  };
  refuse("NON_DETERMINISTIC", isPositional);
  refuse("CONTAINS_AGGREGATE", isAggregate);
  refuse("CONTAINS_WINDOW_FUNCTION", (part) => part.kind === "window");
  return asCondition(condition, "INVALID_AGGREGATE_FILTER.NOT_BOOLEAN");
}
