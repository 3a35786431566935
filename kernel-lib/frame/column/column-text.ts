import type { SortOrder } from "../../core/plan/expression.js";
import type { Syntax, WindowSyntax } from "../../query/analysis/syntax.js";
import { isNamed } from "../../query/functions/known-names.js";
import { labelOf } from "../../query/functions/label.js";
import { propertiesOf } from "../../query/functions/table.js";

/** An expression that is not yet resolved, as PySpark prints it: `+(age, 1)`. */
export function syntaxText(syntax: Syntax): string {
  switch (syntax.kind) {
    case "name":
      return syntax.parts.map(variableName).join(".");
    case "bound":
      return syntax.attribute.name;
    case "resolved": {
      const { expression } = syntax;
      const isText = expression.kind === "literal" && expression.type.kind === "string";
      return isText ? `'${labelOf(expression)}'` : labelOf(expression);
    }
    case "star":
      return [...syntax.parts, "*"].join(".");
    case "call":
      return callText(syntax.name, syntax.args.map(syntaxText), syntax.distinct ?? false);
    case "lambda":
      return `${syntax.names.map(variableName).join(", ")} -> ${syntaxText(syntax.body)}`;
    case "cast": {
      const name = syntax.lenient ? "TRY_CAST" : "CAST";
      return `${name}(${syntaxText(syntax.child)} AS ${syntax.type.sql})`;
    }
    case "alias":
      return `${syntaxText(syntax.child)} AS ${syntax.name}`;
    case "order":
      return orderText(syntax.order);
    case "window":
      return `${syntaxText(syntax.call)} OVER (${windowText(syntax.window)})`;
    case "script":
      return callText(syntax.script.name, syntax.args.map(syntaxText), false);
    case "deferred":
      return "(…)";
  }
}

const variableName = (name: string): string => name.replace(/^lambda variable /, "x_");

function callText(name: string, args: readonly string[], isDistinct: boolean): string {
  if (isNamed(name, "[]")) return `${args[0]}[${args[1]}]`;
  if (isNamed(name, "case")) return caseText(args);
  const quantifier = isDistinct ? "DISTINCT " : "";
  return `${propertiesOf(name).printedAs ?? name}(${quantifier}${args.join(", ")})`;
}

function caseText(args: readonly string[]): string {
  const words = ["CASE"];
  for (let i = 0; i + 1 < args.length; i += 2) words.push(`WHEN ${args[i]} THEN ${args[i + 1]}`);
  if (args.length % 2 === 1) words.push(`ELSE ${args.at(-1)}`);
  return `${words.join(" ")} END`;
}

function orderText({ key, descending, nullsFirst }: SortOrder<Syntax>): string {
  const direction = descending ? "DESC" : "ASC";
  const nulls = nullsFirst ? "FIRST" : "LAST";
  return `${syntaxText(key)} ${direction} NULLS ${nulls}`;
}

function boundText(offset: number): string {
  if (offset === 0) return "CURRENT ROW";
  if (Number.isFinite(offset)) return String(offset);
  return offset < 0 ? "UNBOUNDED PRECEDING" : "UNBOUNDED FOLLOWING";
}

export function windowText({ partitionBy, orderBy, frame }: WindowSyntax): string {
  const clauses: string[] = [];
  if (partitionBy.length > 0) clauses.push(`PARTITION BY ${partitionBy.map(syntaxText).join(", ")}`);
  if (orderBy.length > 0) clauses.push(`ORDER BY ${orderBy.map(orderText).join(", ")}`);
  if (frame) clauses.push(`${frame.unit.toUpperCase()} BETWEEN ${boundText(frame.start)} AND ${boundText(frame.end)}`);
  return clauses.join(" ");
}
