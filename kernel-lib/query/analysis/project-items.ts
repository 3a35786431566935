import { type Expression, isGenerator } from "../../core/plan/expression.js";
import { node, project } from "../../core/plan/nodes.js";
import type { Named, Plan } from "../../core/plan/plan.js";
import { findAll } from "../../core/plan/walk-expression.js";
import { hoist } from "./hoist.js";
import { isPositional } from "./row-positions.js";

/** Windows and random numbers among the items see the rows that the generators make. */
export function projectItems(input: Plan, items: readonly Named[]): Plan {
  const generators = items.flatMap(({ expression }) => findAll(expression, isGenerator));
  return projectAfter(input, [...generators, ...drawsAmong(items)], items);
}

/** The items with a random call and no window. They draw in the input's order, before any window sorts the rows. */
function drawsAmong(items: readonly Named[]): Expression[] {
  const holds = (expression: Expression, test: (part: Expression) => boolean): boolean =>
    findAll(expression, test).length > 0;
  return items
    .map((item) => item.expression)
    .filter((expression) => holds(expression, isPositional) && !holds(expression, (part) => part.kind === "window"));
}

/** A projection of the items, with the nodes that `first` needs below the others. A `condition` filters just before it. */
export function projectAfter(
  input: Plan,
  first: readonly Expression[],
  items: readonly Named[],
  condition?: Expression,
): Plan {
  const all = [...first, ...items.map((item) => item.expression)];
  if (condition) all.push(condition);
  const { plan, expressions } = hoist(input, all);
  const rows = condition ? node({ kind: "filter", child: plan, condition: expressions[all.length - 1] }) : plan;
  return project(
    rows,
    items.map(({ attribute }, i) => ({ attribute, expression: expressions[first.length + i] })),
  );
}
