import { idsOf, newAttribute, renew } from "../../core/plan/attribute.js";
import { BOOLEAN } from "../../core/plan/data-type.js";
import {
  DEFAULT_SETTINGS,
  type Expression,
  isOuter,
  literal,
  reference,
  rowNumber,
} from "../../core/plan/expression.js";
import {
  expressionsOf,
  inputsOf,
  keep,
  mapExpressions,
  narrow,
  node,
  project,
  withInputs,
} from "../../core/plan/nodes.js";
import { isCorrelated } from "../../core/plan/outer-references.js";
import type { JoinPlan, Named, Plan } from "../../core/plan/plan.js";
import { findAll, mapChildren, referencesOf } from "../../core/plan/walk-expression.js";
import { makeCall } from "../../query/functions/make-call.js";
import { type ExpressionContext, expressionSql } from "./expression-sql.js";

// DuckDB runs a correlated subquery as a join, and can only do so for some shapes: it takes no outer value in a lambda, a
// window or an outer join's condition, and no correlated side in a semi or anti join. The analysis refuses a full one.

/** A subquery's plan, with the same rows, in the shapes that DuckDB can decorrelate. */
export function decorrelatable(written: Plan, context: ExpressionContext): Plan {
  if (!isCorrelated(written)) return written;
  const inputs = inputsOf(written).map((input) => decorrelatable(input, context));
  const plan = withOuterColumns(withInputs(written, inputs), context);
  return narrow(plan.kind === "join" ? simpleJoin(plan) : plan, written.output);
}

/** The node with its outer values selected below it, so that it reads them as columns. */
function withOuterColumns(plan: Plan, context: ExpressionContext): Plan {
  const values = restrictedParts(plan, context).flatMap((part) => findAll(part, isOuter));
  if (values.length === 0) return plan;
  const columns = new Map<number, Named>(
    values.map((expression) => [expression.attribute.id, { attribute: renew(expression.attribute), expression }]),
  );
  const rewrite = (part: Expression): Expression => {
    const column = isOuter(part) ? columns.get(part.attribute.id) : undefined;
    return column ? reference(column.attribute) : mapChildren(part, rewrite);
  };
  const side = plan.kind === "join" && plan.type === "right" ? 1 : 0;
  const inputs = inputsOf(plan);
  return mapExpressions(withInputs(plan, inputs.with(side, extend(inputs[side], [...columns.values()]))), rewrite);
}

/** The node's expressions that cannot hold an outer value. A condition keeps its own if it can, since DuckDB joins on them. */
function restrictedParts(plan: Plan, context: ExpressionContext): readonly Expression[] {
  const isInnerJoin = plan.kind === "join" && (plan.type === "inner" || plan.type === "cross");
  if (plan.kind === "filter" || isInnerJoin) return expressionsOf(plan).filter((it) => capturesOuter(it, context));
  return expressionsOf(plan).filter((expression) => plan.kind !== "project" || !isOuter(expression));
}

/** Stand-ins for names in SQL. They are no shorter than real ones, since long SQL is what gets named by a lambda. */
const COLUMN_NAME = "some_table.some_column";
const OUTER_NAME = "(outer_table.outer_column)";

/** Whether a condition's SQL would have an outer value in the body of a lambda. */
function capturesOuter(condition: Expression, context: ExpressionContext): boolean {
  const columns = new Map([
    ...referencesOf([condition]).map(({ id }) => [id, COLUMN_NAME] as const),
    ...findAll(condition, isOuter).map(({ attribute }) => [attribute.id, OUTER_NAME] as const),
  ]);
  const sql = expressionSql(condition, { columns, order: [] }, context, "condition");
  // For each open bracket, whether a lambda has begun in it or around it.
  const inLambda = [false];
  for (const [token] of sql.matchAll(/'[^']*'|\blambda\b|outer_column|[()]/g)) {
    const top = inLambda.length - 1;
    if (token === "(") inLambda.push(inLambda[top]);
    else if (token === ")") inLambda.pop();
    else if (token === "lambda") inLambda[top] = true;
    else if (token === "outer_column" && inLambda[top]) return true;
  }
  return false;
}

/** The join in terms of inner, left and right joins. It may have further columns. */
function simpleJoin(join: JoinPlan): Plan {
  if (join.type === "semi") return matchedRows(join);
  return join.type === "anti" ? unmatchedRows(join) : join;
}

function matchedRows(join: JoinPlan): Plan {
  const expression = rowNumber(DEFAULT_SETTINGS);
  const attribute = newAttribute("position", expression.type, false);
  const left = node({ kind: "window", child: join.left, items: [{ attribute, expression }] });
  const pairs = node({ ...join, type: "inner", left, right: testedValues(join) });
  return node({ kind: "distinct", child: pairs, keys: [attribute] });
}

function unmatchedRows(join: JoinPlan): Plan {
  const mark = newAttribute("is matched", BOOLEAN);
  const right = extend(testedValues(join), [{ attribute: mark, expression: literal(true, BOOLEAN) }]);
  const condition = makeCall("isnull", [reference(mark)], DEFAULT_SETTINGS);
  return node({ kind: "filter", child: node({ ...join, type: "left", right }), condition });
}

/** The right side's distinct values for the condition. Repeats would only multiply the pairs. */
function testedValues(join: JoinPlan): Plan {
  const tested = idsOf(referencesOf(expressionsOf(join)));
  const keys = join.right.output.filter(({ id }) => tested.has(id));
  return node({ kind: "distinct", child: narrow(join.right, keys), keys });
}

function extend(plan: Plan, items: readonly Named[]): Plan {
  return project(plan, [...plan.output.map(keep), ...items]);
}
