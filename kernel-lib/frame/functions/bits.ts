import type { Column, ColumnOrName } from "../column/column.js";
import { invoke } from "./invoke.js";

/**
 * How many bits are set.
 *
 * @example
 * F.bit_count("Flags");
 */
export function bit_count(column: ColumnOrName): Column {
  return invoke("bit_count", column);
}

/**
 * The bit at a place, counted from 0 at the right.
 *
 * @example
 * F.bit_get("Flags", 2);
 */
export function bit_get(column: ColumnOrName, place: ColumnOrName | number): Column {
  return invoke("bit_get", column, place);
}

/**
 * Another name for `bit_get`.
 *
 * @example
 * F.getbit("Flags", 2);
 */
export function getbit(column: ColumnOrName, place: ColumnOrName | number): Column {
  return invoke("getbit", column, place);
}

/**
 * Flips every bit.
 *
 * @example
 * F.bitwise_not("Flags");
 */
export function bitwise_not(column: ColumnOrName): Column {
  return invoke("~", column);
}

/**
 * Shifts the bits left.
 *
 * @example
 * F.shiftleft("Flags", 1);
 */
export function shiftleft(column: ColumnOrName, bits: number): Column {
  return invoke("shiftleft", column, bits);
}

/**
 * Shifts the bits right, keeping the sign.
 *
 * @example
 * F.shiftright("Flags", 1);
 */
export function shiftright(column: ColumnOrName, bits: number): Column {
  return invoke("shiftright", column, bits);
}

/**
 * Shifts the bits right, filling with zeros.
 *
 * @example
 * F.shiftrightunsigned("Flags", 1);
 */
export function shiftrightunsigned(column: ColumnOrName, bits: number): Column {
  return invoke("shiftrightunsigned", column, bits);
}

/**
 * The bits that are set in every row of a group.
 *
 * @example
 * F.bit_and("Flags");
 */
export function bit_and(column: ColumnOrName): Column {
  return invoke("bit_and", column);
}

/**
 * The bits that are set in any row of a group.
 *
 * @example
 * F.bit_or("Flags");
 */
export function bit_or(column: ColumnOrName): Column {
  return invoke("bit_or", column);
}

/**
 * The bits that are set in an odd number of a group's rows.
 *
 * @example
 * F.bit_xor("Flags");
 */
export function bit_xor(column: ColumnOrName): Column {
  return invoke("bit_xor", column);
}
