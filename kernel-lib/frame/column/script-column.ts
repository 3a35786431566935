import type { BatchFunction } from "../../core/plan/expression.js";
import { Column, type ColumnOrName, columnSyntax } from "./column.js";

/**
 * A column that JavaScript computes from others, a batch at a time, whenever an action needs it. Whatever `compute`
 * throws reaches the user as it is. It must return one value for each row, of exactly the declared type.
 */
export function scriptColumn(script: BatchFunction, inputs: readonly ColumnOrName[]): Column {
  return new Column({ kind: "script", script, args: inputs.map(columnSyntax) });
}
