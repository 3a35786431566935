import { ascending } from "../../../core/plan/expression.js";
import type { Plan, RangePlan } from "../../../core/plan/plan.js";
import { newAlias, type Relation } from "../relation.js";
import type { StoredTable } from "../table-store.js";

/** The rows of a plan that has been materialised. */
export function scanTable(plan: Plan, table: StoredTable): Relation {
  const alias = newAlias();
  const position = `${alias}.rowid`;
  // A snapshot's last column is the row's position, which the table does not store.
  const positionIndex = plan.kind === "snapshot" ? plan.output.length - 1 : undefined;
  const columns = new Map(plan.output.map(({ id }, i) => [id, i === positionIndex ? position : `${alias}.f${i}`]));
  return { from: `${table.name} AS ${alias}`, columns, order: [ascending(position)], inOrder: true };
}

export function compileRange({ start, end, step, output }: RangePlan): Relation {
  const alias = newAlias();
  const key = `${alias}.f0`;
  return {
    from: `range(${start}, ${end}, ${step}) AS ${alias}(f0)`,
    columns: new Map([[output[0].id, key]]),
    order: [{ key, descending: step < 0n, nullsFirst: false }],
    inOrder: true,
  };
}
