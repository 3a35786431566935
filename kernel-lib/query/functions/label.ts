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
import { definitionOf, propertiesOf } from "./table.js";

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
      return implicit || !isScalar(type)
        ? labelOf(child)
        : `${mode === "try" ? "TRY_CAST" : "CAST"}(${labelOf(child)} AS ${type.sql})`;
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
  const label =
    definitionOf(call.name).label?.(args, call) ??
    `${call.name}(${call.distinct ? "DISTINCT " : ""}${args.join(", ")})`;
  return call.filter ? `${label} FILTER (WHERE ${labelOf(call.filter)})` : label;
}

function subqueryLabel({ form, values, bindings }: SubqueryCall): string {
  const outer = bindings.map((binding) => labelOf(binding.expression)).join(", ");
  if (form !== "in") return `${form === "scalar" ? "scalarsubquery" : form}(${outer})`;
  const names = values.map(labelOf);
  const sought = names.length > 1 ? `named_struct(${names.map((name) => `${name}, ${name}`).join(", ")})` : names[0];
  return `(${sought} IN (listquery(${outer})))`;
}

function literalLabel({ value, type, timeZone = "UTC" }: Literal): string {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex").toUpperCase()}'`;
  if (type.kind === "interval") return intervalText(BigInt(value), type);
  if (type.kind === "decimal") return javaDecimalText(String(value));
  if (type.kind === "float") return formatFloat(Number(value));
  if (isFloating(type)) return formatDouble(Number(value));
  if (type.kind === "date") return `DATE '${isoText(new Date(Number(value) * 86_400_000)).split("T")[0]}'`;
  if (type.kind !== "timestamp" && type.kind !== "timestamp_ntz") return String(value);
  const micros = ((BigInt(value) % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const instant = Number((BigInt(value) - micros) / 1000n);
  const seconds = isoText(new Date(instant + 1000 * offsetAt(new Date(instant), timeZone)))
    .slice(0, -5)
    .replace("T", " ");
  return `${type.sql} '${seconds}${`.${String(micros).padStart(6, "0")}`.replace(/\.?0*$/, "")}'`;
}

export function sortLabel({ key, descending, nullsFirst }: SortOrder): string {
  return `${labelOf(key)} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
}

function windowLabel({ call, partitionBy, orderBy, frame }: WindowCall): string {
  const clauses = [
    partitionBy.length ? `PARTITION BY ${partitionBy.map(labelOf).join(", ")}` : "",
    orderBy.length ? `ORDER BY ${orderBy.map(sortLabel).join(", ")}` : "",
    // The offset of lag and lead shows as a number, even when it is 0.
    propertiesOf(call.name).readsOffsetRow && frame.start === 0
      ? "ROWS BETWEEN 0 FOLLOWING AND 0 FOLLOWING"
      : frameLabel(frame, orderBy),
  ];
  return `${callLabel(call)} OVER (${clauses.filter(Boolean).join(" ")})`;
}

function frameLabel({ unit, start, end, fromSql, interval }: WindowFrame, orderBy: readonly SortOrder[]): string {
  // An offset that Spark casts to the key's type no longer prints as PRECEDING.
  const isCast = unit === "range" && !interval && !/^(integer|date)$/.test(orderBy[0]?.key.type.kind);
  const distance = (offset: number): string => (interval ? intervalText(BigInt(offset), interval) : String(offset));
  const bound = (offset: number): string => {
    if (Number.isFinite(offset) && offset < 0 && fromSql)
      return isCast ? `(- ${-offset}) FOLLOWING` : `${distance(-offset)} PRECEDING`;
    if (Number.isFinite(offset)) return offset === 0 ? "CURRENT ROW" : `${distance(offset)} FOLLOWING`;
    return offset < 0 ? "UNBOUNDED PRECEDING" : "UNBOUNDED FOLLOWING";
  };
  return `${unit.toUpperCase()} BETWEEN ${bound(start)} AND ${bound(end)}`;
}
