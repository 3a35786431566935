import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { type Attribute, alter } from "../../core/plan/attribute.js";
import { type Expression, isAggregate, isSelectedGenerator } from "../../core/plan/expression.js";
import { node } from "../../core/plan/nodes.js";
import type { AggregatePlan, Named, Plan } from "../../core/plan/plan.js";
import { findAll } from "../../core/plan/walk-expression.js";
import { labelOf } from "../functions/label.js";
import { Grouping } from "./grouping.js";
import { hoist } from "./hoist.js";
import { projectAfter } from "./project-items.js";
import { unresolvedColumn } from "./scope.js";

export const hasAggregate = ({ expression }: Named): boolean => findAll(expression, isAggregate).length > 0;

/**
 * `having` picks groups before any window among the items sees them, and generators come last. So a `having` that
 * reads a generator's column picks among the rows that it makes.
 */
export function groupItems(
  plan: Plan,
  { keys, sets }: Pick<AggregatePlan, "keys" | "sets">,
  items: readonly Named[],
  having?: Expression,
): Plan {
  for (const key of sets?.keys ?? keys) checkKey(key);
  const grouping = new Grouping(plan, keys, [], sets);
  const grouped = items.map((item) => {
    const expression = grouping.rewrite(item.expression, (column) => ungroupedColumn(column, item, sets?.keys ?? keys));
    return { attribute: expression.nullable ? alter(item.attribute, { nullable: true }) : item.attribute, expression };
  });
  const visible = items.map((item) => item.attribute);
  const condition = having && grouping.rewrite(having, ({ name }) => unresolvedColumn([name], visible));
  const groups = grouping.build();

  const beforeGenerators = grouped.map((item) => item.expression).filter((expression) => !readsGenerator(expression));
  if (!condition || readsGenerator(condition)) return projectAfter(groups, beforeGenerators, grouped, condition);
  const ready = hoist(groups, [condition]);
  return projectAfter(
    node({ kind: "filter", child: ready.plan, condition: ready.expressions[0] }),
    beforeGenerators,
    grouped,
  );
}

const readsGenerator = (expression: Expression): boolean => findAll(expression, isSelectedGenerator).length > 0;

const hasSubquery = ({ expression }: Named): boolean => findAll(expression, (it) => it.kind === "subquery").length > 0;

function checkKey(key: Named): void {
  if (hasAggregate(key)) {
    throw new KindlabError(
      "GROUP_BY_AGGREGATE",
      `\`${labelOf(key.expression)}\` is an aggregate, so it cannot be a key.`,
    );
  }
  const [misplaced] = findAll(key.expression, (part) => part.kind === "window" || isSelectedGenerator(part));
  if (!misplaced) return;
  throw new KindlabError(
    "UNSUPPORTED_EXPR_FOR_OPERATOR",
    `\`${labelOf(misplaced)}\` cannot be a key. Make it a column first, and group by that.`,
  );
}

/** The error for a column of `item` that is neither grouped nor aggregated. */
function ungroupedColumn({ name }: Attribute, item: Named, keys: readonly Named[]): KindlabError {
  if (hasSubquery(item) && keys.some(hasSubquery)) {
    return unsupported(
      "A subquery that is written in both the select list and GROUP BY",
      "Give it an alias, and group by that.",
    );
  }
  if (keys.length > 0) {
    return new KindlabError(
      "MISSING_AGGREGATION",
      `Column \`${name}\` is neither a key nor aggregated.\nGroup by it too, or wrap it in an aggregate such as first or max.`,
    );
  }
  return new KindlabError(
    "MISSING_GROUP_BY",
    `Column \`${name}\` has many rows, and the aggregate beside it has one.\nGroup by it, or run the aggregate over a window.`,
  );
}
