import { expressionsOf } from "../../../core/plan/nodes.js";
import type { LimitPlan, SortPlan } from "../../../core/plan/plan.js";
import type { PlanCompiler } from "../compile-plan.js";
import { asSubquery, orderClause, type Relation, type Requirements } from "../relation.js";

/** A sort only changes the relation's keys. They become an ORDER BY where the order can be seen. */
export async function compileSort(plan: SortPlan, required: Requirements, compiler: PlanCompiler): Promise<Relation> {
  if (!required.order) return compiler.compile(plan.child, required);
  const input = await compiler.compileInput(plan.child, required, expressionsOf(plan));
  return { ...input, order: [...compiler.sortKeys(plan.order, input), ...input.order], inOrder: false };
}

export async function compileLimit(
  { child, count, offset }: LimitPlan,
  required: Requirements,
  compiler: PlanCompiler,
): Promise<Relation> {
  const input = await compiler.compile(child, { ...required, order: true });
  if (compiler.isCorrelated(child)) {
    // DuckDB gives no rows for a correlated OFFSET that has no LIMIT.
    const range = Number.isFinite(count) ? `BETWEEN ${offset + 1} AND ${offset + count}` : `> ${offset}`;
    return asSubquery(input, ` QUALIFY ${runningCount(orderClause(input))} ${range}`);
  }
  const limit = Number.isFinite(count) ? count : "ALL";
  return asSubquery(input, `${orderClause(input)} LIMIT ${limit} OFFSET ${offset}`);
}

/** A row's number in a window. DuckDB's optimiser can fail on a test of `row_number` itself in a correlated subquery. */
export function runningCount(window: string): string {
  return `count(*) OVER (${window} ROWS UNBOUNDED PRECEDING)`;
}
