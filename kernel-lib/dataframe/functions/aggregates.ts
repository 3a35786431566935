import type { Column, ColumnList, ColumnOrName } from "../column.js";
import { invoke, invokeDistinct, type Keyword, keyword, value } from "./invoke.js";

/**
 * How many values are not null. `count("*")` counts the rows.
 *
 * @example
 * df.groupBy("Store").agg(F.count("*"));
 */
export function count(column: ColumnOrName): Column {
  return invoke("count", column);
}

/**
 * How many different values there are, leaving out nulls.
 *
 * @example
 * df.agg(F.countDistinct("Store"));
 */
export function countDistinct(...columns: ColumnList): Column {
  return invokeDistinct("count", ...columns.flat());
}

/**
 * The same as `countDistinct`.
 *
 * @example
 * df.agg(F.count_distinct("Store", "Dept"));
 */
export function count_distinct(...columns: ColumnList): Column {
  return countDistinct(...columns);
}

/**
 * The total. It is null if every value is.
 *
 * @example
 * df.groupBy("Store").agg(F.sum("Sales"));
 */
export function sum(column: ColumnOrName): Column {
  return invoke("sum", column);
}

/**
 * The total of the different values.
 *
 * @example
 * df.agg(F.sum_distinct("Size"));
 */
export function sum_distinct(column: ColumnOrName): Column {
  return invokeDistinct("sum", column);
}

/**
 * The same as `sum_distinct`.
 *
 * @example
 * df.agg(F.sumDistinct("Size"));
 */
export function sumDistinct(column: ColumnOrName): Column {
  return sum_distinct(column);
}

/**
 * The mean of the values that are not null.
 *
 * @example
 * df.groupBy("Store").agg(F.avg("Sales"));
 */
export function avg(column: ColumnOrName): Column {
  return invoke("avg", column);
}

/**
 * The same as `avg`.
 *
 * @example
 * df.agg(F.mean("Sales"));
 */
export function mean(column: ColumnOrName): Column {
  return avg(column);
}

/**
 * The smallest value.
 *
 * @example
 * df.groupBy("Store").agg(F.min("Sales"));
 */
export function min(column: ColumnOrName): Column {
  return invoke("min", column);
}

/**
 * The largest value.
 *
 * @example
 * df.groupBy("Store").agg(F.max("Sales"));
 */
export function max(column: ColumnOrName): Column {
  return invoke("max", column);
}

/**
 * The sample standard deviation.
 *
 * @example
 * df.groupBy("Store").agg(F.stddev("Sales"));
 */
export function stddev(column: ColumnOrName): Column {
  return invoke("stddev", column);
}

/**
 * The same as `stddev`.
 *
 * @example
 * df.groupBy("Store").agg(F.std("Sales"));
 */
export function std(column: ColumnOrName): Column {
  return invoke("std", column);
}

/**
 * The same as `stddev`.
 *
 * @example
 * df.groupBy("Store").agg(F.stddev_samp("Sales"));
 */
export function stddev_samp(column: ColumnOrName): Column {
  return invoke("stddev_samp", column);
}

/**
 * The population standard deviation.
 *
 * @example
 * df.groupBy("Store").agg(F.stddev_pop("Sales"));
 */
export function stddev_pop(column: ColumnOrName): Column {
  return invoke("stddev_pop", column);
}

/**
 * The sample variance.
 *
 * @example
 * df.groupBy("Store").agg(F.variance("Sales"));
 */
export function variance(column: ColumnOrName): Column {
  return invoke("variance", column);
}

/**
 * The same as `variance`.
 *
 * @example
 * df.groupBy("Store").agg(F.var_samp("Sales"));
 */
export function var_samp(column: ColumnOrName): Column {
  return invoke("var_samp", column);
}

/**
 * The population variance.
 *
 * @example
 * df.groupBy("Store").agg(F.var_pop("Sales"));
 */
export function var_pop(column: ColumnOrName): Column {
  return invoke("var_pop", column);
}

/**
 * The first value, in the DataFrame's order.
 *
 * @example
 * df.orderBy("Date").groupBy("Store").agg(F.first("CPI", { ignorenulls: true }));
 */
export function first(column: ColumnOrName, ignorenulls?: Keyword<"ignorenulls", boolean>): Column {
  return invoke("first", column, value(keyword(ignorenulls, "ignorenulls")));
}

/**
 * The last value, in the DataFrame's order.
 *
 * @example
 * df.orderBy("Date").groupBy("Store").agg(F.last("CPI", { ignorenulls: true }));
 */
export function last(column: ColumnOrName, ignorenulls?: Keyword<"ignorenulls", boolean>): Column {
  return invoke("last", column, value(keyword(ignorenulls, "ignorenulls")));
}
