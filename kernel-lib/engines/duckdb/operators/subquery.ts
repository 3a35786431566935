import { idsOf } from "../../../core/plan/attribute.js";
import type { Expression, SubqueryCall } from "../../../core/plan/expression.js";
import type { Plan, SubqueryPlan } from "../../../core/plan/plan.js";
import { isScalar } from "../../../core/plan/type-traits.js";
import { isCallOf } from "../../../query/functions/known-names.js";
import { propertiesOf } from "../../../query/functions/table.js";
import type { PlanCompiler } from "../compile-plan.js";
import { decorrelatable } from "../correlated-plans.js";
import { asSubquery, type Relation, type Requirements, selectFrom, withColumns } from "../relation.js";

export async function compileSubquery(
  { child, call, attribute }: SubqueryPlan,
  required: Requirements,
  compiler: PlanCompiler,
): Promise<Relation> {
  if (!required.columns.has(attribute.id)) return compiler.compile(child, required);
  const input = asSubquery(await compiler.compileInput(child, required, [call]));
  const sql = await subquerySql(call, input, compiler);
  // DuckDB runs a subquery as a join, which may reorder the rows.
  return asSubquery({ ...withColumns(input, [[attribute.id, sql]]), inOrder: false });
}

/** A subquery's result for each row of `outer`. */
export async function subquerySql(call: SubqueryCall<Plan>, outer: Relation, compiler: PlanCompiler): Promise<string> {
  const outerReferences = new Map(
    call.bindings.map(({ id, expression }) => [id, `(${compiler.expression(expression, outer)})`]),
  );
  const query = decorrelatable(call.query, compiler.context);
  const output = call.form === "exists" ? [] : call.query.output;
  const required = { columns: idsOf(output), order: false };
  const rows = asSubquery(await compiler.forSubquery(outerReferences).compile(query, required));
  const columns = output.map(({ id }) => rows.columns.get(id) as string);
  switch (call.form) {
    case "exists":
      return existsSql(rows);
    case "scalar":
      return `(${selectFrom(rows, columns)})`;
    case "in": {
      const values = call.values.map((value) => compiler.expression(value, outer));
      return inSql(values, columns, rows);
    }
  }
}

function existsSql(rows: Relation, where?: string): string {
  return `EXISTS (${selectFrom({ ...rows, where }, [])})`;
}

function inSql(values: readonly string[], columns: readonly string[], rows: Relation): string {
  if (values.length === 1) return `((${values[0]}) IN (${selectFrom(rows, columns)}))`;

  // DuckDB's IN on several columns mistakes nulls. A row with a null may match unless another column differs; the two
  // sides are tested apart so that only their rows with nulls meet in a nested loop.
  const allEqual = values.map((value, i) => `(${value}) = ${columns[i]}`).join(" AND ");
  const mayMatch = (side: readonly string[]): string => {
    const hasNull = side.map((value) => `(${value}) IS NULL`).join(" OR ");
    return existsSql(rows, `(${hasNull}) AND (${allEqual}) IS NULL`);
  };
  const isUnknown = `${mayMatch(values)} OR ${mayMatch(columns)}`;
  return `CASE WHEN ${existsSql(rows, allEqual)} THEN true WHEN ${isUnknown} THEN NULL ELSE false END`;
}

/**
 * The parts of a predicate whose SQL may end up in a lambda, where DuckDB allows no subquery. That is all but the
 * columns that its outermost ANDs, ORs, NOTs and comparisons read directly.
 */
export function partsUnfitForSubquery(predicate: Expression): Expression[] {
  if (predicate.kind !== "call") return isColumnOrItsCast(predicate) ? [] : [predicate];
  const { name, args } = predicate;
  if (isCallOf(predicate, "and", "or")) return args.flatMap(partsUnfitForSubquery);
  const isTest = isCallOf(predicate, "not") || propertiesOf(name).comparison !== undefined;
  const isSimpleTest = isTest && args.every(({ type }) => isScalar(type));
  return isSimpleTest ? args.filter((arg) => !isColumnOrItsCast(arg)) : [predicate];
}

function isColumnOrItsCast(expression: Expression): boolean {
  return expression.kind === "column" || (expression.kind === "cast" && expression.child.kind === "column");
}
