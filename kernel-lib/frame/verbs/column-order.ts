import { isDeepStrictEqual } from "node:util";
import type { Plan } from "../../core/plan/plan.js";
import { notifyOnce } from "../../runtime/display/notice.js";

const namesOf = ({ output }: Plan): string[] => output.map(({ name }) => name);
const lowerCase = (names: readonly string[]): string[] => names.map((name) => name.toLowerCase());

/**
 * Warns when a step that matches columns by position is given the same names in another order. Objects make that easy:
 * their keys keep the order in which they were written, while PySpark sorts a dictionary's.
 */
export function warnOfColumnOrder(method: string, left: Plan, right: Plan): void {
  const ours = namesOf(left);
  const theirs = namesOf(right);
  if (isDeepStrictEqual(lowerCase(ours), lowerCase(theirs))) return;
  if (!isDeepStrictEqual(lowerCase(ours).sort(), lowerCase(theirs).sort())) return;
  const wayOut = method === "union" ? "use unionByName" : `write a.${method}(b.select(a.columns))`;
  notifyOnce({
    level: "warning",
    message:
      `${method} matches columns by position, so (${theirs.join(", ")}) goes under (${ours.join(", ")}).\n` +
      `To match them by name, ${wayOut}. If you mean the swap, rename them with toDF first.`,
  });
}
