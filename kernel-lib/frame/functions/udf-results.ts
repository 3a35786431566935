import type { DataType } from "../../core/plan/data-type.js";
import { notifyOnce } from "../../runtime/display/notice.js";

/** Whether a udf's result is more often a mistake than meant. `name?.length` rightly gives undefined for a null. */
export function isLikelyMistake(result: unknown, args: readonly unknown[], type: DataType): boolean {
  if (result === undefined) return !args.includes(null);
  // Every other type either holds NaN or refuses it.
  return type.kind === "string" && Number.isNaN(result) && !args.some(Number.isNaN);
}

export function warnOfResult(name: string, result: unknown, type: DataType): void {
  const message =
    result === undefined
      ? `The udf ${name} returned undefined, which becomes null.\n` +
        "Check for a missing `return`, or a property that does not exist: a Date has getUTCFullYear(), not `year`. " +
        "If you mean a missing value, return null, as in `names[code] ?? null`."
      : `The udf ${name} returned NaN, which as ${type.sql} becomes the text "NaN".\n` +
        "Check for arithmetic on text or on undefined. If you mean a missing value, return null.";
  notifyOnce({ level: "warning", message });
}
