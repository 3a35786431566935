import { KindlabError } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { notifyOnce } from "../../runtime/display/notice.js";

// What can be told at run time of JavaScript's operators on Columns, for code that no checker has seen.

const LOGIC_ADVICE = "Write F.not(a) for `!a`, a.equalTo(b) for `a === b`, and a.notEqual(b) for `a !== b`.";

/** The error for a Column under an operator. JavaScript's `hint` is "default" for `+`, `==` and `!=`. */
export function operatorError(column: string, hint: string): KindlabError {
  const methods =
    hint === "default"
      ? "a.plus(b) for `+`, a.equalTo(b) for `==`, a.notEqual(b) for `!=`, and F.concat(a, b) to join text"
      : "gt, geq, lt and leq for `>`, `>=`, `<` and `<=`; minus, multiply, divide and mod for `-`, `*`, `/` and `%`; " +
        "and, or and F.not for `&`, `|` and `~`; and for Math's functions those of F, such as F.pow";
  return new KindlabError(
    "CANNOT_CONVERT_COLUMN_INTO_BOOL",
    `JavaScript's operators do not work on a Column, such as ${column}.\nUse its methods: ${methods}.`,
  );
}

/** Warns of a boolean where a condition belongs. It may be meant, and so is no error. */
export function warnOfBoolean(method: string, value: boolean): void {
  notifyOnce({
    level: "warning",
    message:
      `${method}() was given JavaScript's \`${value}\`, which is the same for every row. An operator on a Column gives that.\n` +
      `${LOGIC_ADVICE} If you mean the constant, write F.lit(${value}).`,
  });
}

/** The text that Spark reads as a boolean. */
const BOOLEAN_TEXT = /^\s*(t|true|y|yes|1|f|false|n|no|0)\s*$/i;

/** Refuses a plain value after `and` or `or`, as in `dept.equalTo("HR").or("IT")`. */
export function checkCondition(method: string, operand: unknown): void {
  const isValue = typeof operand === "string" ? !BOOLEAN_TEXT.test(operand) : typeof operand === "number";
  if (!isValue) return;
  const value = JSON.stringify(operand);
  throw new KindlabError(
    typeof operand === "string" ? "CAST_INVALID_INPUT" : "DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES",
    `${method}() needs a whole condition, not the value ${value}.\n` +
      `For one of several values, write column.isin(…, ${value}). For a condition in SQL, write F.expr(text).`,
  );
}

/** What to write in place of a value that is not a Column. */
export function columnAdvice(value: unknown): string {
  if (typeof value === "boolean") return `JavaScript's operators do not work on Columns. ${LOGIC_ADVICE}`;
  if (value === undefined) return 'Name a column as F.col("age") or df.col("age"), and a part of one with getItem.';
  if (value instanceof Promise) return "Put `await` before it, and wrap a value in F.lit().";
  if (typeof value === "function") return 'Call the function, or name a column as F.col("count").';
  return "Wrap a value in F.lit().";
}

export function notAColumn(value: unknown): KindlabError {
  return new KindlabError(
    "NOT_COLUMN_OR_STR",
    `A Column or a name is needed, not ${describeValue(value)}. ${columnAdvice(value)}`,
  );
}
