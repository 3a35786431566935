import type { Column, ColumnOrName } from "../column/column.js";
import { invoke, value } from "./invoke.js";

/**
 * The second value where the first is not null, and otherwise the third.
 *
 * @example
 * F.nvl2("Discount", "Net", "Gross");
 */
export function nvl2(column: ColumnOrName, ifPresent: ColumnOrName, ifNull: ColumnOrName): Column {
  return invoke("nvl2", column, ifPresent, ifNull);
}

/**
 * Null in place of 0.
 *
 * @example
 * F.nullifzero("Units");
 */
export function nullifzero(column: ColumnOrName): Column {
  return invoke("nullifzero", column);
}

/**
 * 0 in place of null.
 *
 * @example
 * F.zeroifnull("Units");
 */
export function zeroifnull(column: ColumnOrName): Column {
  return invoke("zeroifnull", column);
}

/**
 * Whether two values are equal, or both null.
 *
 * @example
 * F.equal_null("Before", "After");
 */
export function equal_null(a: ColumnOrName, b: ColumnOrName): Column {
  return invoke("equal_null", a, b);
}

/**
 * Fails the query at a row where the condition does not hold.
 *
 * @example
 * F.col("Units").geq(0), "negative units";
 */
export function assert_true(condition: ColumnOrName, message?: string | Column): Column {
  return invoke("assert_true", condition, value(message));
}

/**
 * Fails the query with this message.
 *
 * @example
 * F.when(F.col("Units").lt(0), F.raise_error("negative units"));
 */
export function raise_error(message: string | Column): Column {
  return invoke("raise_error", value(message));
}

/**
 * Whether text fits a SQL pattern that may differ from row to row.
 *
 * @example
 * F.like("Name", F.lit("A%"));
 */
export function like(column: ColumnOrName, pattern: ColumnOrName, mark?: Column): Column {
  return invoke("like", column, pattern, mark);
}

/**
 * As `like`, in any case.
 *
 * @example
 * F.ilike("Name", F.lit("a%"));
 */
export function ilike(column: ColumnOrName, pattern: ColumnOrName, mark?: Column): Column {
  return invoke("ilike", column, pattern, mark);
}

/**
 * Whether a Java regular expression matches anywhere in the text.
 *
 * @example
 * F.rlike("Code", F.lit("^C"));
 */
export function rlike(column: ColumnOrName, pattern: ColumnOrName): Column {
  return invoke("rlike", column, pattern);
}

/**
 * Another name for `rlike`.
 *
 * @example
 * F.regexp("Code", F.lit("^C"));
 */
export function regexp(column: ColumnOrName, pattern: ColumnOrName): Column {
  return invoke("regexp", column, pattern);
}

/**
 * Another name for `rlike`.
 *
 * @example
 * F.regexp_like("Code", F.lit("^C"));
 */
export function regexp_like(column: ColumnOrName, pattern: ColumnOrName): Column {
  return invoke("regexp_like", column, pattern);
}
