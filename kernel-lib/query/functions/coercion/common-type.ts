import { spanning } from "../../../core/datetime/interval.js";
import {
  ArrayType,
  type DataType,
  DOUBLE,
  LONG,
  MapType,
  STRING,
  StructField,
  StructType,
} from "../../../core/plan/data-type.js";
import type { Settings } from "../../../core/plan/expression.js";
import { isFloating, isIntegral, isNumeric, isScalar, isTemporal } from "../../../core/plan/type-traits.js";
import { alwaysFits, NUMERIC_PRECEDENCE } from "./cast-rules.js";
import { decimalFor, widerDecimal } from "./decimal-rules.js";

const WIDENING: readonly DataType["kind"][] = [...NUMERIC_PRECEDENCE, "date", "timestamp_ntz", "timestamp"];

/** The type that Spark brings all of these to, in a CASE, a union or an array, or `undefined` if there is none. */
export function commonType(types: readonly DataType[], settings: Settings): DataType | undefined {
  // Without ANSI mode a string wins over types that have nothing else in common, so strings go first.
  const isString = (type: DataType): number => Number(!settings.ansi && type.kind === "string");
  const [first, ...others] = types.toSorted((a, b) => isString(b) - isString(a));
  return others.reduce<DataType | undefined>((wider, type) => wider && widerType(wider, type, settings), first);
}

function widerType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  if (a.kind === "void") return b;
  if (b.kind === "void") return a;
  if (!isScalar(a) || !isScalar(b)) return widerNestedType(a, b, settings);
  if (a.equals(b)) return a;
  if (a.kind === "string" || b.kind === "string") return promoteString(a.kind === "string" ? b : a, settings);
  if (a.kind === "interval" && b.kind === "interval") return spanning([...a.fields, ...b.fields]);

  if (a.kind === "decimal" || b.kind === "decimal") {
    const left = decimalFor(a);
    const right = decimalFor(b);
    if (left && right) return widerDecimal(left, right);
    return isFloating(a) || isFloating(b) ? DOUBLE : undefined;
  }
  if (!(isNumeric(a) && isNumeric(b)) && !(isTemporal(a) && isTemporal(b))) return undefined;
  const wider = WIDENING.indexOf(a.kind) > WIDENING.indexOf(b.kind) ? a : b;
  return wider.kind === "float" && settings.ansi ? DOUBLE : wider;
}

/** What a string and a value of another type both become. */
function promoteString(other: DataType, { ansi }: Settings): DataType | undefined {
  if (!ansi) return other.kind === "boolean" || other.kind === "binary" ? undefined : STRING;
  if (other.kind === "interval") return undefined;
  if (isIntegral(other)) return LONG;
  return isNumeric(other) ? DOUBLE : other;
}

function widerNestedType(a: DataType, b: DataType, settings: Settings): DataType | undefined {
  if (a.kind === "array" && b.kind === "array") {
    const element = widerType(a.elementType, b.elementType, settings);
    return element && new ArrayType(element, a.containsNull || b.containsNull);
  }
  if (a.kind === "map" && b.kind === "map") {
    const key = widerType(a.keyType, b.keyType, settings);
    const value = widerType(a.valueType, b.valueType, settings);
    return key && value && new MapType(key, value, a.valueContainsNull || b.valueContainsNull);
  }
  if (a.kind === "struct" && b.kind === "struct" && a.length === b.length) {
    const fields = a.fields.flatMap((field, i) => {
      const other = b.fields[i];
      const type = widerType(field.dataType, other.dataType, settings);
      const isSameName = field.name.toLowerCase() === other.name.toLowerCase();
      return type && isSameName ? [new StructField(field.name, type, field.nullable || other.nullable)] : [];
    });
    return fields.length === a.length ? new StructType(fields) : undefined;
  }
  return a.equals(b) ? a : undefined;
}

/** Inside arrays and structs that are compared, Spark widens less: it reads no text, and changes no decimal. */
export function widensInside(a: DataType, b: DataType): boolean {
  if (a.kind === "array" && b.kind === "array") return widensInside(a.elementType, b.elementType);
  if (a.kind === "struct" && b.kind === "struct") {
    return a.length === b.length && a.fields.every((it, i) => widensInside(it.dataType, b.fields[i].dataType));
  }
  if (a.equals(b) || a.kind === "void" || b.kind === "void") return true;
  if (a.kind !== "decimal" && b.kind !== "decimal") return a.kind !== "string" && b.kind !== "string";
  return (isIntegral(a) && alwaysFits(a, b)) || (isIntegral(b) && alwaysFits(b, a));
}
