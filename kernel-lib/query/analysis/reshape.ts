import { KindlabError } from "../../core/errors/kindlab-error.js";
import { alter, idsOf } from "../../core/plan/attribute.js";
import { type Expression, isAggregate, reference } from "../../core/plan/expression.js";
import { keep, project } from "../../core/plan/nodes.js";
import type { Named, Plan } from "../../core/plan/plan.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { findAll, mapChildren, referencesOf } from "../../core/plan/walk-expression.js";
import { commonType } from "../functions/coercion/common-type.js";
import { labelOf } from "../functions/label.js";
import { makerFor } from "../functions/make-call.js";
import { propertiesOf } from "../functions/table.js";
import { nameItems } from "./name-items.js";
import { projectItems } from "./project-items.js";
import type { Scope } from "./scope.js";
import { aliased, resolved, type Syntax } from "./syntax.js";

/** The columns of a pivot: each one's name, and the test for its rows. */
export type Pivot = readonly { readonly name: string; readonly test: Expression }[];

/**
 * Each aggregate once for each of the pivot's columns. As in Spark, a cell with no rows is null, even for a count, if the
 * results are all numbers or booleans. Otherwise it is what its aggregate makes of no rows.
 */
export function pivotAggregates(list: readonly Syntax[], pivot: Pivot, scope: Scope): Syntax[] {
  const make = makerFor(scope.settings);
  const items = nameItems(list, scope);
  const plain = items.find(
    ({ expression }) => findAll(expression, isAggregate).length === 0 && referencesOf([expression]).length > 0,
  );
  if (plain) {
    throw new KindlabError(
      "PIVOT_VALUE_NOT_AGGREGATED",
      `A pivot needs aggregates, and \`${labelOf(plain.expression)}\` is not one.`,
    );
  }
  // Spark has a faster aggregate for these types, PivotFirst, and it treats nulls differently.
  const usesPivotFirst = items.every(({ expression: { type } }) => isNumeric(type) || type.kind === "boolean");

  return pivot.flatMap(({ name, test }) => {
    const restrict = (part: Expression): Expression => {
      if (!isAggregate(part)) return mapChildren(part, restrict);
      // Without it Spark makes null of the other cells' rows, and so has first and last ignore every null.
      const ignoresNulls = !usesPivotFirst && propertiesOf(part.name).ignoresNullsInPivot;
      const call = ignoresNulls ? make(part.name, part.args[0], true) : part;
      return Object.freeze({ ...call, filter: part.filter ? make("and", part.filter, test) : test });
    };
    const hasRows = make(">", restrict(make("count", 1)), 0);
    return items.map(({ attribute, expression }) => {
      const cell = usesPivotFirst ? make("case", hasRows, restrict(expression)) : restrict(expression);
      const columnName = items.length > 1 ? `${name}_${attribute.name}` : name;
      return aliased(resolved(cell), columnName);
    });
  });
}

/** The plan's columns that none of the expressions reads. */
export function otherColumns(plan: Plan, expressions: readonly Expression[]): Named[] {
  const used = idsOf(referencesOf(expressions));
  return plan.output.filter(({ id }) => !used.has(id)).map(keep);
}

export interface Unpivot {
  readonly ids: readonly Named[];
  /** Each becomes a row: its name, and a value for each of `valueNames`. */
  readonly groups: readonly { readonly name: string; readonly values: readonly Expression[] }[];
  readonly variableName: string;
  readonly valueNames: readonly string[];
}

export function unpivot({ ids, groups, variableName, valueNames }: Unpivot, scope: Scope): Plan {
  if (groups.length === 0) {
    throw new KindlabError("UNPIVOT_REQUIRES_VALUE_COLUMNS", "An unpivot needs a column to turn into rows.");
  }
  if (groups.some(({ values }) => values.length !== valueNames.length)) {
    throw new KindlabError(
      "UNPIVOT_VALUE_SIZE_MISMATCH",
      `Each group of an unpivot needs ${valueNames.length} columns.`,
    );
  }
  for (const i of valueNames.keys()) {
    const types = groups.map(({ values }) => values[i].type);
    const kinds = types.map(({ kind }) => kind).filter((kind) => kind !== "void");
    const mixesStrings = kinds.includes("string") && kinds.some((kind) => kind !== "string");
    if (!mixesStrings && commonType(types, scope.settings)) continue;
    throw new KindlabError(
      "UNPIVOT_VALUE_DATA_TYPE_MISMATCH",
      `The columns of an unpivot must share a type, but are ${[...new Set(types.map((it) => it.sql))].join(" and ")}. Cast them first.`,
    );
  }
  const make = makerFor(scope.settings);
  const rows = groups.map(({ name, values }) =>
    make("named_struct", ...[name, ...values].flatMap((value, i) => [`f${i}`, value])),
  );
  const generator: Syntax = {
    kind: "alias",
    child: resolved(make("inline", make("array", ...rows))),
    name: variableName,
    more: valueNames,
  };
  const plan = projectItems(scope.plan, [...ids, ...nameItems([generator], scope)]);
  // The columns that became rows can no longer be named.
  return project(plan, plan.output.map(keep), "alias");
}

/** The plan's columns, then a generator's, which can be named through `qualifier`. */
export function lateralView(generator: Syntax, qualifier: string | undefined, scope: Scope): Plan {
  const added = nameItems([generator], scope).map(({ attribute, expression }) => ({
    attribute: alter(attribute, { qualifier }),
    expression,
  }));
  const [aggregate] = added.flatMap(({ expression }) => findAll(expression, isAggregate));
  if (aggregate) {
    throw new KindlabError(
      "UNSUPPORTED_EXPR_FOR_OPERATOR",
      `A generator in FROM cannot hold the aggregate \`${labelOf(aggregate)}\`. Compute it in a subquery first.`,
    );
  }
  return projectItems(scope.plan, [
    ...scope.plan.output.map((attribute) => ({ attribute, expression: reference(attribute) })),
    ...added,
  ]);
}
