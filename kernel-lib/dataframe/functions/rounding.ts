import type { Column, ColumnOrName } from "../column.js";
import { invoke, value } from "./invoke.js";

/**
 * Rounds to `scale` places, with halves going away from zero. A negative scale rounds to tens, hundreds and so on.
 *
 * @example
 * F.round("Sales", 2);
 */
export function round(column: ColumnOrName, scale?: number): Column {
  return invoke("round", column, value(scale));
}

/**
 * The nearest whole number at or above the value.
 *
 * @example
 * F.ceil(F.col("Sales").divide(100));
 */
export function ceil(column: ColumnOrName): Column {
  return invoke("ceil", column);
}

/**
 * The same as `ceil`.
 *
 * @example
 * F.ceiling("Price");
 */
export function ceiling(column: ColumnOrName): Column {
  return invoke("ceiling", column);
}

/**
 * The nearest whole number at or below the value.
 *
 * @example
 * F.floor("Price");
 */
export function floor(column: ColumnOrName): Column {
  return invoke("floor", column);
}
