import { type DataType, DecimalType, DOUBLE, LONG, STRING, TIMESTAMP, VOID } from "../../../core/plan/data-type.js";
import { isNumeric, isTemporal } from "../../../core/plan/type-traits.js";

/** The digits that Spark allows for when it takes an integral type as a decimal. */
export const INT_DIGITS = 10;
export const LONG_DIGITS = 20;

/** The type that holds the values of two types that were inferred from text. VOID stands for no values yet. */
export function widerType(known: DataType, added: DataType): DataType {
  if (known === VOID || known.equals(added)) return added;
  if (isTemporal(known) && isTemporal(added)) return TIMESTAMP;
  if (!isNumeric(known) || !isNumeric(added)) return STRING;
  if (known === DOUBLE || added === DOUBLE) return DOUBLE;
  if (known.kind !== "decimal" && added.kind !== "decimal") return LONG;
  return new DecimalType(Math.max(digitsOf(known), digitsOf(added)), 0);
}

function digitsOf(type: DataType): number {
  if (type.kind === "decimal") return type.precision;
  return type === LONG ? LONG_DIGITS : INT_DIGITS;
}
