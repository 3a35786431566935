import type { Column, ColumnList, ColumnOrName } from "../column/column.js";
import { invoke, invokeDistinct, type Keyword, keyword, nullary, value } from "./invoke.js";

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

/**
 * One of a group's values.
 *
 * @example
 * F.any_value("Name");
 */
export function any_value(column: ColumnOrName, ignoreNulls?: Keyword<"ignoreNulls", boolean>): Column {
  return invoke("any_value", column, value(keyword(ignoreNulls, "ignoreNulls")));
}

/**
 * How many distinct values a group has. Spark estimates it, and here it is exact.
 *
 * @example
 * F.approx_count_distinct("Customer");
 */
export function approx_count_distinct(column: ColumnOrName, rsd?: Keyword<"rsd", number>): Column {
  return invoke("approx_count_distinct", column, keyword(rsd, "rsd"));
}

/**
 * Another name for `collect_list`.
 *
 * @example
 * F.array_agg("Item");
 */
export function array_agg(column: ColumnOrName): Column {
  return invoke("array_agg", column);
}

/**
 * Another name for `bool_and`.
 *
 * @example
 * F.every("Paid");
 */
export function every(condition: ColumnOrName): Column {
  return invoke("every", condition);
}

/**
 * Another name for `bool_or`.
 *
 * @example
 * F.some("Paid");
 */
export function some(condition: ColumnOrName): Column {
  return invoke("some", condition);
}

/**
 * In a rollup or a cube, 1 where the row's level leaves this key out, and otherwise 0.
 *
 * @example
 * df.cube("Region").agg(F.grouping("Region"));
 */
export function grouping(key: ColumnOrName): Column {
  return invoke("grouping", key);
}

/**
 * The level of a rollup or a cube, with a bit for each key that it leaves out.
 *
 * @example
 * df.cube("Region", "Year").agg(F.grouping_id());
 */
export function grouping_id(...columns: ColumnList): Column {
  return columns.length ? invoke("grouping_id", ...columns.flat()) : nullary("grouping_id");
}

/**
 * A group's strings, joined.
 *
 * @example
 * F.listagg("Item", ", ");
 */
export function listagg(column: ColumnOrName, separator?: string | Column): Column {
  return invoke("listagg", column, value(separator));
}

/**
 * Another name for `listagg`.
 *
 * @example
 * F.string_agg("Item", ", ");
 */
export function string_agg(column: ColumnOrName, separator?: string | Column): Column {
  return invoke("string_agg", column, value(separator));
}

/**
 * A group's distinct strings, joined.
 *
 * @example
 * F.listagg_distinct("Item", ", ");
 */
export function listagg_distinct(column: ColumnOrName, separator?: string | Column): Column {
  return invokeDistinct("listagg", column, value(separator));
}

/**
 * Another name for `listagg_distinct`.
 *
 * @example
 * F.string_agg_distinct("Item", ", ");
 */
export function string_agg_distinct(column: ColumnOrName, separator?: string | Column): Column {
  return invokeDistinct("string_agg", column, value(separator));
}

/**
 * As `sum`, with null if it overflows.
 *
 * @example
 * F.try_sum("Units");
 */
export function try_sum(column: ColumnOrName): Column {
  return invoke("try_sum", column);
}

/**
 * As `avg`, with null if it overflows.
 *
 * @example
 * F.try_avg("Units");
 */
export function try_avg(column: ColumnOrName): Column {
  return invoke("try_avg", column);
}
