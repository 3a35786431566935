import { KindlabError } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";

export function rowCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new KindlabError(
    `INVALID_LIMIT_LIKE_EXPRESSION.${count < 0 ? "IS_NEGATIVE" : "DATA_TYPE"}`,
    `${method} needs a whole number of rows, 0 or more, not ${describeValue(count)}.`,
  );
}
