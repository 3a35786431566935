import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { Column, type ColumnOrName } from "../column/column.js";
import { invoke } from "./invoke.js";

type Of1 = (value: Column) => Column;
type Of2 = (first: Column, second: Column) => Column;

let lastVariable = 0;

/** Calls the function once, with a Column for each of its parameters. */
function lambda(build: (...variables: Column[]) => Column): Column {
  if (typeof build !== "function" || build.length === 0) {
    throw invalidArgument("Give a function of Columns, such as (x) => x.plus(1).");
  }
  const names = Array.from({ length: build.length }, () => `lambda variable ${++lastVariable}`);
  const body = build(...names.map((name) => new Column({ kind: "name", parts: [name] })));
  if (body instanceof Column) return new Column({ kind: "lambda", names, body: body.syntax });
  throw invalidArgument(`The function must return a Column, not ${describeValue(body)}. Wrap a value in F.lit().`);
}

/**
 * Changes each element. The function may also take its index, from 0.
 *
 * @example
 * F.transform("Prices", (price) => price.multiply(1.1));
 */
export function transform(array: ColumnOrName, change: Of2): Column {
  return invoke("transform", array, lambda(change));
}

/**
 * The elements that pass a test. The function may also take the index.
 *
 * @example
 * F.filter("Prices", (price) => price.gt(0));
 */
export function filter(array: ColumnOrName, test: Of2): Column {
  return invoke("filter", array, lambda(test));
}

/**
 * Whether any element passes a test.
 *
 * @example
 * F.exists("Prices", (price) => price.gt(100));
 */
export function exists(array: ColumnOrName, test: Of1): Column {
  return invoke("exists", array, lambda(test));
}

/**
 * Whether every element passes a test.
 *
 * @example
 * F.forall("Prices", (price) => price.gt(0));
 */
export function forall(array: ColumnOrName, test: Of1): Column {
  return invoke("forall", array, lambda(test));
}

/**
 * Folds an array into one value, of the same type as `start`.
 *
 * @example
 * F.aggregate("Units", F.lit(0), (total, units) => total.plus(units));
 */
export function aggregate(array: ColumnOrName, start: ColumnOrName, merge: Of2, finish?: Of1): Column {
  return invoke("aggregate", array, start, lambda(merge), finish && lambda(finish));
}

/**
 * Another name for `aggregate`.
 *
 * @example
 * F.reduce("Units", F.lit(0), (total, units) => total.plus(units));
 */
export function reduce(array: ColumnOrName, start: ColumnOrName, merge: Of2, finish?: Of1): Column {
  return invoke("reduce", array, start, lambda(merge), finish && lambda(finish));
}

/**
 * Merges two arrays, place by place. The shorter is filled with nulls.
 *
 * @example
 * F.zip_with("Units", "Prices", (units, price) => units.multiply(price));
 */
export function zip_with(a: ColumnOrName, b: ColumnOrName, merge: Of2): Column {
  return invoke("zip_with", a, b, lambda(merge));
}

/**
 * Sorts an array with its nulls last, or by a function that gives a negative int, 0 or a positive int.
 *
 * @example
 * F.array_sort("Words", (a, b) => F.length(a).minus(F.length(b)));
 */
export function array_sort(array: ColumnOrName, compare?: Of2): Column {
  return invoke("array_sort", array, compare && lambda(compare));
}

/**
 * The entries that pass a test.
 *
 * @example
 * F.map_filter("Prices", (item, price) => price.gt(2));
 */
export function map_filter(map: ColumnOrName, test: Of2): Column {
  return invoke("map_filter", map, lambda(test));
}

/**
 * Changes each key.
 *
 * @example
 * F.transform_keys("Prices", (item, price) => F.upper(item));
 */
export function transform_keys(map: ColumnOrName, change: Of2): Column {
  return invoke("transform_keys", map, lambda(change));
}

/**
 * Changes each value.
 *
 * @example
 * F.transform_values("Prices", (item, price) => F.round(price));
 */
export function transform_values(map: ColumnOrName, change: Of2): Column {
  return invoke("transform_values", map, lambda(change));
}

/**
 * Merges two maps, key by key.
 *
 * @example
 * F.map_zip_with("Old", "New", (key, old, now) => F.coalesce(now, old));
 */
export function map_zip_with(
  a: ColumnOrName,
  b: ColumnOrName,
  merge: (key: Column, a: Column, b: Column) => Column,
): Column {
  return invoke("map_zip_with", a, b, lambda(merge));
}
