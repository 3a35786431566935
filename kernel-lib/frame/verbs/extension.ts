import type { DataFrame } from "../../api/data-frame.js";
import type { Attribute } from "../../core/plan/attribute.js";
import type { ColumnBatch } from "../../core/plan/column-batch.js";
import type { BatchFunction } from "../../core/plan/expression.js";
import { rowsOf } from "../../core/values/column-values.js";
import type { Row } from "../../core/values/row.js";
import type { RunOptions } from "../../engines/engine.js";
import { findName, unresolvedColumn } from "../../query/analysis/scope.js";
import { Column, type ColumnOrName, columnSyntax } from "../column/column.js";
import { watchPositions } from "./hidden-positions.js";

// What models, RDDs and charts build on, beside the public API. ML metadata goes on a column with
// `column.alias(name, { metadata })`, and is read from `attributeOf(df, name).metadata`.

/** The DataFrame's rows as column batches, in its order. Select and cast first: doubles come as Float64Arrays. */
export async function* batchesOf(df: DataFrame, options?: RunOptions): AsyncIterable<ColumnBatch> {
  await df.sparkSession.checks.inspect(df.plan);
  yield* df.sparkSession.engine.run(df.plan, options);
}

/** The column with this whole name, in which a dot is only a dot. */
export function attributeOf(df: DataFrame, name: string): Attribute {
  const match = findName([name], df.scope);
  if (!match) throw unresolvedColumn([name], df.plan.output);
  return match.attribute;
}

/** A column that stands for exactly this attribute, whatever its name holds and however often it repeats. */
export function columnFor(df: DataFrame, attribute: Attribute): Column {
  return new Column({ kind: "bound", attribute, origin: df.plan });
}

/**
 * A column that JavaScript computes from others, a batch at a time, whenever an action needs it. Whatever `compute`
 * throws reaches the user as it is. It must return one value for each row, of exactly the declared type.
 */
export function scriptColumn(script: BatchFunction, inputs: readonly ColumnOrName[]): Column {
  return new Column({ kind: "script", script, args: inputs.map(columnSyntax) });
}

export async function* rowBatchesOf(df: DataFrame): AsyncGenerator<Row[]> {
  for await (const batch of batchesOf(df)) yield watchPositions(rowsOf(batch, df.columns), df.columns);
}
