import { KindlabError, unsupported } from "../errors/kindlab-error.js";
import { labelOf } from "../functions/label.js";
import { type Attribute, alter, renew } from "../plan/attribute.js";
import {
  type Expression,
  isAggregate,
  isGenerator,
  isSelectedGenerator,
  reference,
  type Settings,
} from "../plan/expression.js";
import { node, project } from "../plan/nodes.js";
import type { AggregatePlan, Named, Plan } from "../plan/plan.js";
import { findAll } from "../plan/walk-expression.js";
import { Grouping } from "./grouping.js";
import { expandSets, withNullableColumns } from "./grouping-sets.js";
import { hoist } from "./hoist.js";
import { nameItems } from "./name-items.js";
import { groupedValue } from "./ordinals.js";
import { isPositional } from "./row-positions.js";
import { unresolvedColumn } from "./scope.js";
import { resolved, type Syntax } from "./syntax.js";

export const hasAggregate = ({ expression }: Named): boolean => findAll(expression, isAggregate).length > 0;

/** A select list. With an aggregate in it, it gives one row for the whole input. */
export function select(plan: Plan, list: readonly Syntax[], settings: Settings): Plan {
  const items = nameItems(list, { plan, settings });
  return items.some(hasAggregate) ? groupItems(plan, { keys: [] }, items) : projectItems(plan, items);
}

/** A select list over groups. The keys are not in the output unless the list has them. */
export function aggregate(
  input: Plan,
  keys: readonly Syntax[],
  list: readonly Syntax[],
  settings: Settings,
  sets?: readonly (readonly Syntax[])[],
): Plan {
  const named = (syntax: readonly Syntax[], plan: Plan): Named[] => nameItems(syntax, { plan, settings });
  if (!sets) {
    const items = named(list, input);
    const selected = items.map((item) => item.expression);
    const written = keys.map((key) => {
      const value = groupedValue(key, selected, settings);
      return value ? resolved(value) : key;
    });
    return groupItems(input, { keys: named(written, input) }, items);
  }
  const setsOn = (plan: Plan): Named[][] => sets.map((set) => named(set, plan));
  const plan = withNullableColumns(input, named(keys, input), setsOn(input));
  return groupItems(plan, expandSets(named(keys, plan), setsOn(plan), settings), named(list, plan));
}

/** Windows and random numbers among the items see the rows that the generators make. */
export function projectItems(input: Plan, items: readonly Named[]): Plan {
  const generators = items.flatMap(({ expression }) => findAll(expression, isGenerator));
  return projectAfter(input, [...generators, ...drawsAmong(items)], items);
}

/** The items that draw numbers in the order in which the rows come, before a window beside them sorts those. */
function drawsAmong(items: readonly Named[]): Expression[] {
  const holds = (expression: Expression, test: (part: Expression) => boolean): boolean =>
    findAll(expression, test).length > 0;
  return items
    .map((item) => item.expression)
    .filter((expression) => holds(expression, isPositional) && !holds(expression, (part) => part.kind === "window"));
}

/** The items, once what `first` needs has been computed. A `condition` picks rows after all of it. */
function projectAfter(
  input: Plan,
  first: readonly Expression[],
  items: readonly Named[],
  condition?: Expression,
): Plan {
  const all = [...first, ...items.map((item) => item.expression), ...(condition ? [condition] : [])];
  const { plan, expressions } = hoist(input, all);
  const rows = condition ? node({ kind: "filter", child: plan, condition: expressions[all.length - 1] }) : plan;
  return project(
    rows,
    items.map(({ attribute }, i) => ({ attribute, expression: expressions[first.length + i] })),
  );
}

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
    const expression = grouping.rewrite(item.expression, (column) => strayColumn(column, item, sets?.keys ?? keys));
    return { attribute: expression.nullable ? alter(item.attribute, { nullable: true }) : item.attribute, expression };
  });
  const visible = items.map((item) => item.attribute);
  const condition = having && grouping.rewrite(having, ({ name }) => unresolvedColumn([name], visible));
  const groups = grouping.build();

  const early = grouped.map((item) => item.expression).filter((expression) => !readsGenerator(expression));
  if (!condition || readsGenerator(condition)) return projectAfter(groups, early, grouped, condition);
  const ready = hoist(groups, [condition]);
  return projectAfter(node({ kind: "filter", child: ready.plan, condition: ready.expressions[0] }), early, grouped);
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
function strayColumn({ name }: Attribute, item: Named, keys: readonly Named[]): KindlabError {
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

/** The plan under a name, so that its columns can be written `name.column`. */
export function alias(plan: Plan, qualifier: string): Plan {
  const items = plan.output.map((it) => ({ attribute: alter(it, { qualifier }), expression: reference(it) }));
  return project(plan, items, "alias");
}

/** The plan with a new id for each of the columns that `clashes` picks. */
export function renewColumns(plan: Plan, clashes: (attribute: Attribute) => boolean): Plan {
  if (!plan.output.some(clashes)) return plan;
  const renewed = new Map(plan.output.map((it) => [it.id, clashes(it) ? renew(it) : it]));
  const items = plan.output.map((it) => ({
    attribute: alter(renewed.get(it.id) as Attribute, { name: it.name }),
    expression: reference(it),
  }));
  return project(plan, items, "renew");
}
