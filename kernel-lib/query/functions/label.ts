import { intervalText } from "../../core/datetime/interval.js";
import { isoText } from "../../core/datetime/iso-text.js";
import { offsetAt } from "../../core/datetime/zones.js";
import type {
  Call,
  Expression,
  Literal,
  SortOrder,
  SubqueryCall,
  WindowCall,
  WindowFrame,
} from "../../core/plan/expression.js";
import { isFloating, isScalar } from "../../core/plan/type-traits.js";
import { javaDecimalText } from "../../core/values/format-decimal.js";
import { formatDouble, formatFloat } from "../../core/values/format-double.js";
import { host } from "../../host/index.js";
import { definitionOf, propertiesOf } from "./table.js";

const MILLIS_PER_DAY = 86_400_000;
const MICROS_PER_SECOND = 1_000_000n;

/** An expression as Spark spells it, which is the name of a column that was given none. */
export function labelOf(expression: Expression): string {
  switch (expression.kind) {
    case "column":
    case "outer":
      return expression.attribute.name;
    case "literal":
      return literalLabel(expression);
    case "cast": {
      const { child, implicit, mode, type } = expression;
      if (implicit || !isScalar(type)) return labelOf(child);
      const keyword = mode === "try" ? "TRY_CAST" : "CAST";
      return `${keyword}(${labelOf(child)} AS ${type.sql})`;
    }
    case "call":
      return callLabel(expression);
    case "script":
      return `${expression.script.name}(${expression.args.map(labelOf).join(", ")})`;
    case "window":
      return windowLabel(expression);
    case "subquery":
      return subqueryLabel(expression);
  }
}

function callLabel(call: Call): string {
  const args = call.args.map(labelOf);
  const distinct = call.distinct ? "DISTINCT " : "";
  const label = definitionOf(call.name).label?.(args, call) ?? `${call.name}(${distinct}${args.join(", ")})`;
  return call.filter ? `${label} FILTER (WHERE ${labelOf(call.filter)})` : label;
}

function subqueryLabel({ form, values, bindings }: SubqueryCall): string {
  const outer = bindings.map((binding) => labelOf(binding.expression)).join(", ");
  if (form === "scalar") return `scalarsubquery(${outer})`;
  if (form === "exists") return `exists(${outer})`;
  const names = values.map(labelOf);
  const fields = names.map((name) => `${name}, ${name}`);
  const sought = names.length > 1 ? `named_struct(${fields.join(", ")})` : names[0];
  return `(${sought} IN (listquery(${outer})))`;
}

function literalLabel({ value, type, timeZone = "UTC" }: Literal): string {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return `X'${host.bytes.toText(value, "hex").toUpperCase()}'`;
  if (type.kind === "interval") return intervalText(BigInt(value), type);
  if (type.kind === "decimal") return javaDecimalText(String(value));
  if (type.kind === "float") return formatFloat(Number(value));
  if (isFloating(type)) return formatDouble(Number(value));
  if (type.kind === "date") return `DATE '${isoText(new Date(Number(value) * MILLIS_PER_DAY)).split("T")[0]}'`;
  if (type.kind !== "timestamp" && type.kind !== "timestamp_ntz") return String(value);
  return `${type.sql} '${timestampText(BigInt(value), timeZone)}'`;
}

/** The wall-clock time in a zone, with only as many places as its fraction needs. */
function timestampText(epochMicros: bigint, timeZone: string): string {
  const micros = ((epochMicros % MICROS_PER_SECOND) + MICROS_PER_SECOND) % MICROS_PER_SECOND;
  const epochMillis = Number((epochMicros - micros) / 1000n);
  const wallClock = new Date(epochMillis + 1000 * offsetAt(new Date(epochMillis), timeZone));
  const toTheSecond = isoText(wallClock).slice(0, -".000Z".length).replace("T", " ");
  const fraction = String(micros).padStart(6, "0").replace(/0+$/, "");
  return fraction ? `${toTheSecond}.${fraction}` : toTheSecond;
}

export function sortLabel({ key, descending, nullsFirst }: SortOrder): string {
  return `${labelOf(key)} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
}

function windowLabel({ call, partitionBy, orderBy, frame }: WindowCall): string {
  const clauses: string[] = [];
  if (partitionBy.length > 0) clauses.push(`PARTITION BY ${partitionBy.map(labelOf).join(", ")}`);
  if (orderBy.length > 0) clauses.push(`ORDER BY ${orderBy.map(sortLabel).join(", ")}`);
  // The offset of lag and lead shows as a number, even when it is 0.
  const hasZeroOffset = propertiesOf(call.name).readsOffsetRow && frame.start === 0;
  clauses.push(hasZeroOffset ? "ROWS BETWEEN 0 FOLLOWING AND 0 FOLLOWING" : frameLabel(frame, orderBy));
  return `${callLabel(call)} OVER (${clauses.join(" ")})`;
}

function frameLabel({ unit, start, end, fromSql, interval }: WindowFrame, orderBy: readonly SortOrder[]): string {
  // An offset that Spark casts to the key's type no longer prints as PRECEDING.
  const keyKind = orderBy[0]?.key.type.kind;
  const isCast = unit === "range" && !interval && keyKind !== "integer" && keyKind !== "date";
  const distance = (offset: number): string => (interval ? intervalText(BigInt(offset), interval) : String(offset));
  const bound = (offset: number): string => {
    if (!Number.isFinite(offset)) return offset < 0 ? "UNBOUNDED PRECEDING" : "UNBOUNDED FOLLOWING";
    if (offset === 0) return "CURRENT ROW";
    if (offset > 0 || !fromSql) return `${distance(offset)} FOLLOWING`;
    return isCast ? `(- ${-offset}) FOLLOWING` : `${distance(-offset)} PRECEDING`;
  };
  return `${unit.toUpperCase()} BETWEEN ${bound(start)} AND ${bound(end)}`;
}
