import { filter } from "../../analysis/filter-and-sort.js";
import { expandSets, withNullableColumns } from "../../analysis/grouping-sets.js";
import { nameItems } from "../../analysis/name-items.js";
import { fieldsOf, resolveExpression } from "../../analysis/resolve-expression.js";
import { type Environment, findName, isSameName, type Scope } from "../../analysis/scope.js";
import { groupItems, hasAggregate, select } from "../../analysis/select.js";
import { distinct } from "../../analysis/set-operations.js";
import { aliased, resolved, type Syntax } from "../../analysis/syntax.js";
import { KindlabError } from "../../errors/kindlab-error.js";
import { labelOf } from "../../functions/label.js";
import { BOOLEAN } from "../../plan/data-type.js";
import { type Expression, isAggregate, reference } from "../../plan/expression.js";
import { narrow, project } from "../../plan/nodes.js";
import type { Named, Plan } from "../../plan/plan.js";
import { findAll, mapChildren } from "../../plan/walk-expression.js";
import type { SelectQuery } from "../query.js";
import { ordinalOf } from "./constants.js";
import { meansAll } from "./plan-order.js";

/** A SELECT's clauses, in the order in which they act, over the plan of its FROM. */
export function planSelect(query: SelectQuery, from: Plan, environment: Environment): Plan {
  const { where, qualify } = query;
  const input = where ? filter(from, withoutWindows(where, "WHERE"), environment) : from;
  // QUALIFY's condition is one more item, so that it sees the windows and the aliases.
  const list = qualify ? [...query.list, aliased(qualify, "qualify")] : query.list;
  let plan =
    query.groupBy || query.having
      ? planGrouping({ ...query, list }, input, environment)
      : select(input, list, environment);
  if (qualify)
    plan = narrow(
      filter(plan, resolved(reference(plan.output[plan.output.length - 1])), environment),
      plan.output.slice(0, -1),
    );
  return query.distinct ? distinct(plan) : plan;
}

function planGrouping(query: SelectQuery, input: Plan, environment: Environment): Plan {
  const { list, groupBy = [], sets, having } = query;
  const plan = sets ? withNullableColumns(input) : input;
  // A time window among the keys is the column `window` to the other clauses.
  const window = groupBy.find((key) => key.kind === "call" && key.name === "window");
  const findOther = (parts: readonly string[]): Expression | undefined =>
    window && isSameName(parts[0], "window")
      ? fieldsOf(resolveExpression(window, { plan, settings: environment }), parts.slice(1), environment)
      : environment.findOther?.(parts);
  const scope = { plan, settings: { ...environment, findOther } };
  const items = nameItems(list, scope);
  const keysOf = (written: readonly Syntax[]): Named[] => groupKeys(written, list, items, scope);
  const keys = keysOf(groupBy);
  const grouping = sets ? expandSets(keys, sets.map(keysOf), environment) : { keys };
  return groupItems(plan, grouping, items, having && resolveHaving(having, keys, items, scope));
}

function withoutWindows(condition: Syntax, clause: string): Syntax {
  const resolve = (scope: Scope): Expression => {
    const expression = resolveExpression(condition, scope);
    const [window] = findAll(expression, (part) => part.kind === "window");
    if (!window) return expression;
    throw new KindlabError(
      "WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE",
      `${clause} cannot hold the window \`${labelOf(window)}\`.\nSelect it in a subquery, and filter on that.`,
    );
  };
  return { kind: "deferred", resolve };
}

function groupKeys(
  groupBy: readonly Syntax[],
  list: readonly Syntax[],
  items: readonly Named[],
  scope: Scope,
): Named[] {
  if (meansAll(groupBy, scope)) return nameItems(inferKeys(items), scope);
  const aliases = project(scope.plan, items);
  const findOther = (parts: readonly string[]): Expression | undefined => {
    const match = parts.length === 1 ? findName(parts, { ...scope, plan: aliases }) : undefined;
    return match ? inlined(match.attribute.id, items) : scope.settings.findOther?.(parts);
  };
  const keys = groupBy.map((key) => {
    if (key.kind === "star") {
      throw new KindlabError(
        "INVALID_USAGE_OF_STAR_OR_REGEX",
        "GROUP BY takes no *. Name the keys, or write GROUP BY ALL.",
      );
    }
    const position = ordinalOf(key);
    if (position === undefined) return key;
    if (list.some((item) => item.kind === "star")) {
      throw new KindlabError("STAR_GROUP_BY_POS", "With * in the select list, GROUP BY takes names and not positions.");
    }
    return resolved(itemAt(position, items));
  });
  return nameItems(keys, { ...scope, settings: { ...scope.settings, findOther } });
}

function inlined(id: number, items: readonly Named[]): Expression | undefined {
  return items.find(({ attribute }) => attribute.id === id)?.expression;
}

function itemAt(position: number, items: readonly Named[]): Expression {
  const item = items[position - 1];
  if (!item) {
    const detail = `GROUP BY ${position} names no column: positions go from 1 to ${items.length}.`;
    throw new KindlabError("GROUP_BY_POS_OUT_OF_RANGE", detail);
  }
  if (!hasAggregate(item)) return item.expression;
  const detail = `GROUP BY ${position} is \`${labelOf(item.expression)}\`, and an aggregate cannot be a key.`;
  throw new KindlabError("GROUP_BY_POS_AGGREGATE", detail);
}

/** GROUP BY ALL takes every item that holds no aggregate. */
function inferKeys(items: readonly Named[]): Syntax[] {
  const keys = items.filter((item) => !hasAggregate(item));
  const isLoose = ({ expression }: Named): boolean =>
    !findAll(expression, (part) => isAggregate(part) || part.kind === "column").every(isAggregate);
  if (keys.length > 0 || !items.some(isLoose)) return keys.map((key) => resolved(key.expression));
  throw new KindlabError("UNRESOLVED_ALL_IN_GROUP_BY", "GROUP BY ALL finds no key in this select list. Name the keys.");
}

/** In HAVING a name is first a key's column, then an alias; inside an aggregate it is first a column of the input. */
function resolveHaving(
  having: Syntax,
  keys: readonly Named[],
  items: readonly Named[],
  { plan, settings }: Scope,
): Expression {
  const scope: Scope = {
    plan: project(
      plan,
      keys.filter((key) => key.expression.kind === "column"),
    ),
    fallbacks: [items.map((item) => item.attribute), plan.output],
    ungrouped: plan,
    settings,
  };
  const inline = (part: Expression): Expression =>
    (part.kind === "column" && inlined(part.attribute.id, items)) || mapChildren(part, inline);
  const written: Syntax = { kind: "deferred", resolve: () => inline(resolveExpression(having, scope)) };
  return resolveExpression(
    { kind: "cast", child: withoutWindows(written, "HAVING"), type: BOOLEAN, lenient: false },
    scope,
  );
}
