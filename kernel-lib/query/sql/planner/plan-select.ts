import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { BOOLEAN } from "../../../core/plan/data-type.js";
import {
  type Call,
  type Expression,
  isAggregate,
  isSelectedGenerator,
  reference,
} from "../../../core/plan/expression.js";
import { narrow, project } from "../../../core/plan/nodes.js";
import type { Named, Plan } from "../../../core/plan/plan.js";
import { findAll, mapChildren } from "../../../core/plan/walk-expression.js";
import { filter } from "../../analysis/filter-and-sort.js";
import { groupItems } from "../../analysis/group-items.js";
import { expandSets, withNullableColumns } from "../../analysis/grouping-sets.js";
import { nameItems } from "../../analysis/name-items.js";
import { groupedValue } from "../../analysis/ordinals.js";
import { fieldsOf, resolveExpression } from "../../analysis/resolve-expression.js";
import { type Environment, isSameName, type Scope } from "../../analysis/scope.js";
import { select } from "../../analysis/select.js";
import { distinct } from "../../analysis/set-operations.js";
import { aliased, resolved, type Syntax } from "../../analysis/syntax.js";
import { isNamed } from "../../functions/known-names.js";
import { labelOf } from "../../functions/label.js";
import type { SelectQuery } from "../query.js";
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
  if (qualify) {
    const condition = resolved(reference(plan.output[plan.output.length - 1]));
    plan = narrow(filter(plan, condition, environment), plan.output.slice(0, -1));
  }
  return query.distinct ? distinct(plan) : plan;
}

function planGrouping(query: SelectQuery, input: Plan, environment: Environment): Plan {
  const { list, groupBy = [], sets, having } = query;
  const resolveOn = (plan: Plan): { scope: Scope; items: Named[]; keys: Named[]; sets?: Named[][] } => {
    const scope = groupingScope(plan, groupBy, environment);
    const items = nameItems(list, scope);
    const keysOf = (written: readonly Syntax[]): Named[] => groupKeys(written, list, items, scope);
    return { scope, items, keys: keysOf(groupBy), sets: sets?.map(keysOf) };
  };
  // Which columns may become null is only known once the sets have been resolved.
  const trial = resolveOn(input);
  const final = trial.sets ? resolveOn(withNullableColumns(input, trial.keys, trial.sets)) : trial;
  const { scope, items, keys } = final;
  const grouping = final.sets ? expandSets(keys, final.sets, environment) : { keys };
  return groupItems(scope.plan, grouping, items, having && resolveHaving(having, keys, items, scope));
}

/** To the other clauses, a time window among the keys is a column with its function's name. */
function groupingScope(plan: Plan, groupBy: readonly Syntax[], environment: Environment): Scope {
  const findOther = (parts: readonly string[]): Expression | undefined => {
    const window = groupBy.find(
      (key) => key.kind === "call" && isTimeWindow(key.name) && isSameName(key.name, parts[0]),
    );
    if (!window) return environment.findOther?.(parts);
    return fieldsOf(resolveExpression(window, { plan, settings: environment }), parts.slice(1), environment);
  };
  return { plan, settings: { ...environment, findOther } };
}

/** `session_window` counts too, so that a use of its column meets its refusal and not an unknown name. */
function isTimeWindow(name: string): boolean {
  return isNamed(name.toLowerCase(), "window") || isSameName(name, "session_window");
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
  const findAlias = (parts: readonly string[]): Expression | undefined => {
    if (parts.length > 1 || !scope.settings.groupByAliases) return undefined;
    // As in Spark, of several items with the name it is the first.
    return items.find((item) => isSameName(item.attribute.name, parts[0]) && !generatorOf(item))?.expression;
  };
  const selected = selectedValues(items);
  if (meansAll(groupBy, scope) && !findAlias(["all"])) return nameItems(inferKeys(selected), scope);

  const keys = groupBy.map((key) => {
    if (key.kind === "star") {
      throw new KindlabError(
        "INVALID_USAGE_OF_STAR_OR_REGEX",
        "GROUP BY takes no *. Name the keys, or write GROUP BY ALL.",
      );
    }
    const value = groupedValue(key, selected, scope.settings);
    if (!value) return key;
    if (list.some((item) => item.kind === "star")) {
      throw new KindlabError("STAR_GROUP_BY_POS", "With * in the select list, GROUP BY takes names and not positions.");
    }
    return resolved(value);
  });
  const findOther = (parts: readonly string[]): Expression | undefined =>
    findAlias(parts) ?? scope.settings.findOther?.(parts);
  return nameItems(keys, { ...scope, settings: { ...scope.settings, findOther } });
}

function generatorOf({ expression }: Named): Call | undefined {
  return findAll(expression, isSelectedGenerator)[0];
}

/** What the groups must supply: each item, but for a generator those of its arguments that are not constant. */
function selectedValues(items: readonly Named[]): Expression[] {
  const generators = items.map(generatorOf);
  return items.flatMap(({ expression }, i) => {
    const generator = generators[i];
    if (!generator) return [expression];
    return generators.indexOf(generator) === i
      ? generator.args.filter((arg) => aggregatesAndColumns(arg).length > 0)
      : [];
  });
}

/** The aggregates, and the columns outside them. */
function aggregatesAndColumns(expression: Expression): Expression[] {
  return findAll(expression, (part) => isAggregate(part) || part.kind === "column");
}

/** GROUP BY ALL takes every value that holds no aggregate. */
function inferKeys(values: readonly Expression[]): Syntax[] {
  const keys = values.filter((value) => !aggregatesAndColumns(value).some(isAggregate));
  if (keys.length > 0 || values.flatMap(aggregatesAndColumns).every(isAggregate)) return keys.map(resolved);
  throw new KindlabError("UNRESOLVED_ALL_IN_GROUP_BY", "GROUP BY ALL finds no key in this select list. Name the keys.");
}

/** In HAVING a name is first a key's column, then an alias; inside an aggregate it is first a column of the input. */
function resolveHaving(
  having: Syntax,
  keys: readonly Named[],
  items: readonly Named[],
  { plan, settings }: Scope,
): Expression {
  const keyColumns = keys.filter((key) => key.expression.kind === "column");
  const scope: Scope = {
    plan: project(plan, keyColumns),
    fallbacks: [items.map((item) => item.attribute), plan.output],
    ungrouped: plan,
    settings,
  };
  const inlineAliases = (part: Expression): Expression => {
    const item = part.kind === "column" && items.find(({ attribute }) => attribute.id === part.attribute.id);
    return item ? item.expression : mapChildren(part, inlineAliases);
  };
  const written: Syntax = { kind: "deferred", resolve: () => inlineAliases(resolveExpression(having, scope)) };
  return resolveExpression(
    { kind: "cast", child: withoutWindows(written, "HAVING"), type: BOOLEAN, lenient: false },
    scope,
  );
}
