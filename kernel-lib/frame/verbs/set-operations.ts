import * as sets from "../../query/analysis/set-operations.js";
import { notifyOnce } from "../../runtime/display/notice.js";
import { columnNames, type Frame, planOf, withPlan } from "../frame.js";

const COMPARISONS = {
  intersect: { operation: "intersect", keepsDuplicates: false },
  intersectAll: { operation: "intersect", keepsDuplicates: true },
  subtract: { operation: "except", keepsDuplicates: false },
  exceptAll: { operation: "except", keepsDuplicates: true },
} as const;

export function union(left: Frame, right: Frame): Frame {
  const plans = [left.plan, planOf(right)];
  warnOfColumnOrder("union", left, right);
  return withPlan(left, sets.union(plans, left.sparkSession.settings));
}

export function unionByName(left: Frame, right: Frame, allowMissingColumns: boolean): Frame {
  return withPlan(left, sets.unionByName(left.plan, planOf(right), allowMissingColumns, left.sparkSession.settings));
}

export function compareSets(method: keyof typeof COMPARISONS, left: Frame, right: Frame): Frame {
  const { operation, keepsDuplicates } = COMPARISONS[method];
  const other = planOf(right);
  warnOfColumnOrder(method, left, right);
  return withPlan(left, sets.compareSets(operation, [left.plan, other], keepsDuplicates, left.sparkSession.settings));
}

/**
 * Warns when a step that matches columns by position is given the same names in another order. Objects make that easy:
 * their keys keep the order in which they were written, while PySpark sorts a dictionary's.
 */
function warnOfColumnOrder(method: string, left: Frame, right: Frame): void {
  const ours = columnNames(left);
  const theirs = columnNames(right);
  if (!isReordering(lowerCase(ours), lowerCase(theirs))) return;
  const wayOut = method === "union" ? "use unionByName" : `write a.${method}(b.select(a.columns))`;
  notifyOnce({
    level: "warning",
    message:
      `${method} matches columns by position, so (${theirs.join(", ")}) goes under (${ours.join(", ")}).\n` +
      `To match them by name, ${wayOut}. If you mean the swap, rename them with toDF first.`,
  });
}

function lowerCase(names: readonly string[]): string[] {
  return names.map((name) => name.toLowerCase());
}

function isReordering(ours: readonly string[], theirs: readonly string[]): boolean {
  return !areEqual(ours, theirs) && areEqual(ours.toSorted(), theirs.toSorted());
}

function areEqual(ours: readonly string[], theirs: readonly string[]): boolean {
  return ours.length === theirs.length && ours.every((name, i) => name === theirs[i]);
}
