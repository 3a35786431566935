import type { FunctionDefinition, RowFunction } from "./definition.js";

/** A `duckdb` form that hands the call's arguments to JavaScript. A null among them gives null. */
export function inJavaScript(compute: RowFunction["compute"]): FunctionDefinition["duckdb"] {
  return (args, sql, call) =>
    sql.javascript(
      { name: call.name, parameters: call.args.map((arg) => arg.type), returns: call.type, compute },
      args,
    );
}
