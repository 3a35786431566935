import { call } from "../../query/analysis/syntax.js";
import { parseExpression } from "../../query/sql/parse-expression.js";
import {
  branchCondition,
  Column,
  type ColumnList,
  type ColumnOrName,
  columnSyntax,
  type Operand,
  operandSyntax,
} from "../column/column.js";
import { invoke } from "./invoke.js";

/**
 * The column with this name. Put backticks around a name that holds a dot.
 *
 * @example
 * df.select(F.col("Sales").multiply(2));
 */
export function col(name: string): Column {
  return new Column(columnSyntax(name));
}

/**
 * The same as `col`.
 *
 * @example
 * df.select(F.column("Sales"));
 */
export function column(name: string): Column {
  return col(name);
}

/**
 * The same value in every row. A whole number is an int, and a Date is a timestamp.
 *
 * @example
 * df.withColumn("Currency", F.lit("USD"));
 */
export function lit(value: Operand): Column {
  return new Column(operandSyntax(value));
}

/**
 * An expression written in SQL.
 *
 * @example
 * df.select(F.expr("Sales / Quantity AS Price"));
 */
export function expr(sql: string): Column {
  return new Column(parseExpression(sql));
}

/**
 * `value` where the condition holds. Add branches with `when`, and a last one with `otherwise`.
 *
 * @example
 * F.when(F.col("Profit").lt(0), "loss").otherwise("gain");
 */
export function when(condition: Column, value: Operand): Column {
  return new Column(call("case", branchCondition(condition), operandSyntax(value)));
}

/**
 * The opposite of a condition. PySpark writes it `~`.
 *
 * @example
 * df.filter(F.not(F.col("IsHoliday")));
 */
export function not(column: ColumnOrName): Column {
  return invoke("not", column);
}

/**
 * The value with its sign turned.
 *
 * @example
 * F.negative("Profit");
 */
export function negative(column: ColumnOrName): Column {
  return invoke("negative", column);
}

/**
 * The same as `negative`.
 *
 * @example
 * F.negate("Profit");
 */
export function negate(column: ColumnOrName): Column {
  return negative(column);
}

/**
 * The first value that is not null.
 *
 * @example
 * F.coalesce("Discount", F.lit(0));
 */
export function coalesce(...columns: ColumnList): Column {
  return invoke("coalesce", ...columns.flat());
}

/**
 * Whether the value is missing.
 *
 * @example
 * df.filter(F.isnull("CPI"));
 */
export function isnull(column: ColumnOrName): Column {
  return invoke("isnull", column);
}

/**
 * Whether the value is there.
 *
 * @example
 * df.filter(F.isnotnull("CPI"));
 */
export function isnotnull(column: ColumnOrName): Column {
  return invoke("isnotnull", column);
}

/**
 * Whether the value is NaN, which is not the same as null.
 *
 * @example
 * df.filter(F.isnan("Ratio"));
 */
export function isnan(column: ColumnOrName): Column {
  return invoke("isnan", column);
}

/**
 * An array of the values.
 *
 * @example
 * F.array("Q1", "Q2", "Q3");
 */
export function array(...columns: ColumnList): Column {
  return invoke("array", ...columns.flat());
}

/**
 * A struct of the values, under their names.
 *
 * @example
 * F.struct("City", "Country").alias("Place");
 */
export function struct(...columns: ColumnList): Column {
  return invoke("struct", ...columns.flat());
}

/**
 * Sorts from the smallest, with nulls first.
 *
 * @example
 * df.orderBy(F.asc("Sales"));
 */
export function asc(column: ColumnOrName): Column {
  return new Column(columnSyntax(column)).asc();
}

/**
 * The same as `asc`.
 *
 * @example
 * df.orderBy(F.asc_nulls_first("Sales"));
 */
export function asc_nulls_first(column: ColumnOrName): Column {
  return new Column(columnSyntax(column)).asc_nulls_first();
}

/**
 * Sorts from the smallest, with nulls last.
 *
 * @example
 * df.orderBy(F.asc_nulls_last("Sales"));
 */
export function asc_nulls_last(column: ColumnOrName): Column {
  return new Column(columnSyntax(column)).asc_nulls_last();
}

/**
 * Sorts from the largest, with nulls last.
 *
 * @example
 * df.orderBy(F.desc("Sales"));
 */
export function desc(column: ColumnOrName): Column {
  return new Column(columnSyntax(column)).desc();
}

/**
 * Sorts from the largest, with nulls first.
 *
 * @example
 * df.orderBy(F.desc_nulls_first("Sales"));
 */
export function desc_nulls_first(column: ColumnOrName): Column {
  return new Column(columnSyntax(column)).desc_nulls_first();
}

/**
 * The same as `desc`.
 *
 * @example
 * df.orderBy(F.desc_nulls_last("Sales"));
 */
export function desc_nulls_last(column: ColumnOrName): Column {
  return new Column(columnSyntax(column)).desc_nulls_last();
}

/**
 * The first value, or the second where it is null.
 *
 * @example
 * F.nvl("Discount", F.lit(0));
 */
export function nvl(column: ColumnOrName, fallback: ColumnOrName): Column {
  return invoke("nvl", column, fallback);
}

/**
 * The same as `nvl`.
 *
 * @example
 * F.ifnull("Discount", F.lit(0));
 */
export function ifnull(column: ColumnOrName, fallback: ColumnOrName): Column {
  return invoke("ifnull", column, fallback);
}

/**
 * Null where the two are equal, and otherwise the first.
 *
 * @example
 * F.nullif("CPI", F.lit("NA"));
 */
export function nullif(column: ColumnOrName, other: ColumnOrName): Column {
  return invoke("nullif", column, other);
}

/**
 * The first value, or the second where it is NaN.
 *
 * @example
 * F.nanvl("Ratio", F.lit(0));
 */
export function nanvl(column: ColumnOrName, fallback: ColumnOrName): Column {
  return invoke("nanvl", column, fallback);
}
