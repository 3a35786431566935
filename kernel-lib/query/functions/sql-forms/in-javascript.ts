import type { FunctionDefinition, RowFunction } from "../definition.js";

/** A `duckdb` form that hands the call's arguments to JavaScript. */
export function inJavaScript(
  compute: RowFunction["compute"],
  options?: Pick<RowFunction, "isExact" | "isPure">,
): FunctionDefinition["duckdb"] {
  return (args, sql, { name, args: typed, type }) =>
    sql.javascript({ name, parameters: typed.map((arg) => arg.type), returns: type, compute, ...options }, args);
}
