import type { DataType } from "../../../core/plan/data-type.js";
import { type Cast, type Expression, literal, type Settings } from "../../../core/plan/expression.js";
import { isFloating, isIntegral, isNumeric, isScalar, isTemporal } from "../../../core/plan/type-traits.js";
import { decimalFor, widerDecimal } from "./decimal-rules.js";

/** Whether Spark allows the cast at all. Whether each value fits is found when it runs. */
export function canCast(from: DataType, to: DataType, mode: Cast["mode"]): boolean {
  if (from.kind === "void" || to.kind === "string" || from.equals(to)) return true;
  if (from.kind === "array" && to.kind === "array") return canCast(from.elementType, to.elementType, mode);
  if (from.kind === "map" && to.kind === "map") {
    return canCast(from.keyType, to.keyType, mode) && canCast(from.valueType, to.valueType, mode);
  }
  if (from.kind === "struct" && to.kind === "struct") {
    return from.length === to.length && from.fields.every((it, i) => canCast(it.dataType, to.fields[i].dataType, mode));
  }
  if (from.kind === "string") return isScalar(to) && to.kind !== "void";

  const either = (a: (type: DataType) => boolean, b: (type: DataType) => boolean): boolean =>
    (a(from) && b(to)) || (b(from) && a(to));
  if (from.kind === "interval" && to.kind === "interval") return from.inMonths === to.inMonths;
  const isInterval = (type: DataType): boolean => type.kind === "interval";
  const isExactNumber = (type: DataType): boolean => decimalFor(type) !== undefined;
  if (either(isInterval, isExactNumber)) return true;
  const isCountable = (type: DataType): boolean => isNumeric(type) || type.kind === "boolean";
  const isInstant = (type: DataType): boolean => type.kind === "timestamp";
  if (either(isCountable, isCountable) || either(isTemporal, isTemporal) || either(isNumeric, isInstant)) return true;
  if (mode !== "legacy") return false;
  if (to.kind === "binary") return isIntegral(from);
  return either(isCountable, isInstant) || (from.kind === "date" && isCountable(to));
}

/** Spark marks these casts nullable even in ANSI mode, where they fail instead. */
function mayGiveNull(from: DataType, to: DataType): boolean {
  if (from.equals(to) || to.kind === "string") return false;
  if (from.kind === "string") return to.kind !== "binary";
  if (to.kind === "decimal") {
    const source = decimalFor(from);
    if (!source) return from.kind !== "boolean";
    const spare = to.precision - to.scale - (source.precision - source.scale);
    return spare < 0 || (spare === 0 && to.scale < source.scale);
  }
  if (from.kind === "timestamp") return isIntegral(to) && to.kind !== "long";
  if (from.kind === "date") return to.kind !== "timestamp";
  if (to.kind === "date") return true;
  return (isFloating(from) || from.kind === "decimal") && (isIntegral(to) || (isFloating(from) && isTemporal(to)));
}

/** The numeric types apart from decimals. Each holds the range of those before it. */
export const NUMERIC_PRECEDENCE: readonly DataType["kind"][] = ["byte", "short", "integer", "long", "float", "double"];

/** Whether the cast succeeds for every value: Spark's up-cast. */
export function alwaysFits(from: DataType, to: DataType): boolean {
  if (from.equals(to)) return true;
  if (to.kind === "string") return isScalar(from);
  if (isTemporal(from) && (to.kind === "timestamp" || to.kind === "timestamp_ntz")) return true;
  if (to.kind === "decimal") {
    const source = decimalFor(from);
    return source !== undefined && widerDecimal(source, to).equals(to);
  }
  if (from.kind === "timestamp") return to.kind === "long";
  if (to.kind === "timestamp") return from.kind === "long";
  const rank = NUMERIC_PRECEDENCE.indexOf(from.kind);
  return rank >= 0 && rank < NUMERIC_PRECEDENCE.indexOf(to.kind);
}

export function defaultCastMode(settings: Settings): Cast["mode"] {
  return settings.ansi ? "ansi" : "legacy";
}

/** A cast node, which the caller knows to be allowed. */
export function castNode(
  child: Expression,
  type: DataType,
  settings: Settings,
  mode = defaultCastMode(settings),
): Cast {
  const addsNulls = mode === "try" ? !alwaysFits(child.type, type) : mayGiveNull(child.type, type);
  const nullable = child.nullable || addsNulls;
  return Object.freeze({ kind: "cast", child, type, nullable, mode, implicit: false, timeZone: settings.timeZone });
}

/** The expression as `type`, through a cast that does not show in its name. */
export function coerce(expression: Expression, type: DataType, settings: Settings): Expression {
  if (expression.type.equals(type)) return expression;
  if (expression.kind === "literal" && expression.value === null) return literal(null, type);
  return Object.freeze({ ...castNode(expression, type, settings), implicit: true });
}
