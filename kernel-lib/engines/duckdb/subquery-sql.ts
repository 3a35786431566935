import type { Expression, SubqueryCall } from "../../core/plan/expression.js";
import type { Plan } from "../../core/plan/plan.js";
import { isScalar } from "../../core/plan/type-traits.js";
import { type Relation, selectFrom } from "./relation.js";

/** A subquery's result. `values` is the SQL of what `in` looks for, and `rows` is the sealed subquery. */
export function subquerySql({ form, query }: SubqueryCall<Plan>, values: readonly string[], rows: Relation): string {
  const exists = (where?: string): string => `EXISTS (${selectFrom({ ...rows, where }, [])})`;
  if (form === "exists") return exists();
  const columns = query.output.map(({ id }) => rows.columns.get(id) as string);
  if (form === "scalar") return `(${selectFrom(rows, columns)})`;
  if (values.length === 1) return `((${values[0]}) IN (${selectFrom(rows, columns)}))`;

  // DuckDB's IN on several columns mistakes nulls. A row with a null may match unless another column differs; the two
  // sides are tested apart so that only their rows with nulls meet in a nested loop.
  const equal = values.map((value, i) => `(${value}) = ${columns[i]}`).join(" AND ");
  const mayMatch = (side: readonly string[]): string =>
    exists(`(${side.map((value) => `(${value}) IS NULL`).join(" OR ")}) AND (${equal}) IS NULL`);
  return `CASE WHEN ${exists(equal)} THEN true WHEN ${mayMatch(values)} OR ${mayMatch(columns)} THEN NULL ELSE false END`;
}

/**
 * The parts of a condition that lie below its outermost tests and their sides. Their SQL may end up in a lambda, where
 * DuckDB allows no subquery.
 */
export function innerParts(condition: Expression): Expression[] {
  const isBare = (it: Expression): boolean =>
    it.kind === "column" || (it.kind === "cast" && it.child.kind === "column");
  if (condition.kind !== "call") return isBare(condition) ? [] : [condition];
  if (condition.name === "and" || condition.name === "or") return condition.args.flatMap(innerParts);
  const isTest = /^(not|[<=>]+)$/.test(condition.name) && condition.args.every(({ type }) => isScalar(type));
  return isTest ? condition.args.filter((arg) => !isBare(arg)) : [condition];
}
