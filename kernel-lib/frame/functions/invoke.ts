import { checkOptions } from "../../core/errors/check-options.js";
import { isRecord } from "../../core/values/conform-value.js";
import type { Syntax } from "../../query/analysis/syntax.js";
import { Column, type ColumnOrName, columnSyntax, type Operand, operandSyntax } from "../column/column.js";

/** A string is a column's name, and a number is a value. `undefined` is an optional argument that was left out. */
type Argument = ColumnOrName | number | undefined;

function syntaxOf(args: readonly Argument[]): Syntax[] {
  // The first argument is kept even if it is missing, so that it fails as not a column.
  const givenCount = args.findLastIndex((arg) => arg !== undefined) + 1;
  const given = args.slice(0, Math.max(1, givenCount));
  return given.map((arg) => (typeof arg === "number" ? operandSyntax(arg) : columnSyntax(arg as ColumnOrName)));
}

/** A call of an entry in the function table. */
export function invoke(name: string, ...args: Argument[]): Column {
  return new Column({ kind: "call", name, args: syntaxOf(args) });
}

export function invokeDistinct(name: string, ...args: Argument[]): Column {
  return new Column({ kind: "call", name, args: syntaxOf(args), distinct: true });
}

/** An argument for which a string is text, not a name. */
export function value(operand: Operand | undefined): Column | undefined {
  return operand === undefined ? undefined : new Column(operandSyntax(operand));
}

/** An argument that PySpark users give by position or by keyword. */
export type Keyword<Name extends string, Value> = Value | { [name in Name]?: Value };

export function keyword<Name extends string, Value>(
  given: Keyword<Name, Value> | undefined,
  name: Name,
): Value | undefined {
  if (!isRecord(given) || given instanceof Column) return given as Value | undefined;
  return checkOptions(given, [name])[name] as Value | undefined;
}

/** A call with no arguments. */
export function nullary(name: string): Column {
  return new Column({ kind: "call", name, args: [] });
}
