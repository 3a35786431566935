import type { DataType } from "../../core/plan/data-type.js";
import { isIntegral } from "../../core/plan/type-traits.js";
import { notifyOnce } from "../../runtime/display/notice.js";

/**
 * Warns when a step puts a fraction into a column of whole numbers. Spark drops it too, but in Python `10.0` would have
 * made the column a double.
 */
export function warnOfLostFraction(step: string, value: unknown, column: { name: string; type: DataType }): void {
  const { name, type } = column;
  const holdsWholeNumbers = isIntegral(type) || (type.kind === "decimal" && type.scale === 0);
  if (!holdsWholeNumbers || !Number.isFinite(value) || Number.isInteger(value)) return;
  notifyOnce({
    level: "warning",
    message:
      `${step} drops the fraction of ${value}, because \`${name}\` is ${type.sql}. In JavaScript, 10.0 is a whole number too.\n` +
      `To keep it, cast first: F.col(${JSON.stringify(name)}).cast("double").`,
  });
}
