import { KindlabError } from "../errors/kindlab-error.js";
import { labelOf } from "../functions/label.js";
import { type Attribute, alter, renew } from "../plan/attribute.js";
import { type Expression, isAggregate, reference, type Settings } from "../plan/expression.js";
import { node, project } from "../plan/nodes.js";
import type { AggregatePlan, Named, Plan } from "../plan/plan.js";
import { findAll } from "../plan/walk-expression.js";
import { Grouping } from "./grouping.js";
import { expandSets, withNullableColumns } from "./grouping-sets.js";
import { hoist } from "./hoist.js";
import { nameItems } from "./name-items.js";
import { unresolvedColumn } from "./scope.js";
import type { Syntax } from "./syntax.js";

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
  const plan = sets ? withNullableColumns(input) : input;
  const named = (syntax: readonly Syntax[]): Named[] => nameItems(syntax, { plan, settings });
  return groupItems(
    plan,
    sets ? expandSets(named(keys), sets.map(named), settings) : { keys: named(keys) },
    named(list),
  );
}

export function projectItems(input: Plan, items: readonly Named[]): Plan {
  const { plan, expressions } = hoist(
    input,
    items.map((item) => item.expression),
  );
  return project(
    plan,
    items.map(({ attribute }, i) => ({ attribute, expression: expressions[i] })),
  );
}

/** `having` picks groups before any window among the items sees them. */
export function groupItems(
  plan: Plan,
  { keys, sets }: Pick<AggregatePlan, "keys" | "sets">,
  items: readonly Named[],
  having?: Expression,
): Plan {
  const wrongKey = keys.find(hasAggregate);
  if (wrongKey) {
    throw new KindlabError(
      "GROUP_BY_AGGREGATE",
      `\`${labelOf(wrongKey.expression)}\` is an aggregate, so it cannot be a key.`,
    );
  }
  const stray = ({ name }: Attribute): KindlabError =>
    keys.length > 0
      ? new KindlabError(
          "MISSING_AGGREGATION",
          `Column \`${name}\` is neither a key nor aggregated.\nGroup by it too, or wrap it in an aggregate such as first or max.`,
        )
      : new KindlabError(
          "MISSING_GROUP_BY",
          `Column \`${name}\` has many rows, and the aggregate beside it has one.\nGroup by it, or run the aggregate over a window.`,
        );
  const grouping = new Grouping(plan, keys, [], sets);
  const grouped = items.map((item) => {
    const expression = grouping.rewrite(item.expression, stray);
    return { attribute: expression.nullable ? alter(item.attribute, { nullable: true }) : item.attribute, expression };
  });
  if (!having) return projectItems(grouping.build(), grouped);
  const visible = items.map((item) => item.attribute);
  const condition = grouping.rewrite(having, ({ name }) => unresolvedColumn([name], visible));
  const ready = hoist(grouping.build(), [condition]);
  return projectItems(node({ kind: "filter", child: ready.plan, condition: ready.expressions[0] }), grouped);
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
