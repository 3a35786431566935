import type { Column, ColumnOrName } from "../column/column.js";
import type { Keyword } from "./invoke.js";
import { invoke, keyword, value } from "./invoke.js";

/**
 * Rounds to `scale` places, with halves going away from zero. A negative scale rounds to tens, hundreds and so on.
 *
 * @example
 * F.round("Sales", 2);
 */
export function round(column: ColumnOrName, scale?: Keyword<"scale", number | Column>): Column {
  return invoke("round", column, value(keyword(scale, "scale")));
}

/**
 * The nearest whole number at or above the value.
 *
 * @example
 * F.ceil(F.col("Sales").divide(100));
 */
export function ceil(column: ColumnOrName, places?: Keyword<"scale", number | Column>): Column {
  return invoke("ceil", column, keyword(places, "scale"));
}

/**
 * The same as `ceil`.
 *
 * @example
 * F.ceiling("Price");
 */
export function ceiling(column: ColumnOrName, places?: Keyword<"scale", number | Column>): Column {
  return invoke("ceiling", column, keyword(places, "scale"));
}

/**
 * The nearest whole number at or below the value.
 *
 * @example
 * F.floor("Price");
 */
export function floor(column: ColumnOrName, places?: Keyword<"scale", number | Column>): Column {
  return invoke("floor", column, keyword(places, "scale"));
}

/**
 * Rounds as `round` does, except that a half goes to the even digit.
 *
 * @example
 * F.bround("Price", 2);
 */
export function bround(column: ColumnOrName, places?: Keyword<"scale", number | Column>): Column {
  return invoke("bround", column, keyword(places, "scale"));
}

/**
 * The nearest whole number, as a double. A half goes to the even one.
 *
 * @example
 * F.rint("Price");
 */
export function rint(column: ColumnOrName): Column {
  return invoke("rint", column);
}
