import type { ColumnBatch } from "../../core/plan/column-batch.js";
import { rowsOf } from "../../core/values/column-values.js";
import type { Row } from "../../core/values/row.js";
import type { RunOptions } from "../../engines/engine.js";
import { withProgress } from "../../runtime/display/progress.js";
import { gather } from "../../runtime/gather.js";
import { columnNames, type Frame } from "../frame.js";
import { watchPositions } from "./hidden-positions.js";

/** The rows as column batches, in their order. Select and cast first: doubles come as Float64Arrays. */
export async function* batchesOf({ sparkSession, plan }: Frame, options?: RunOptions): AsyncIterable<ColumnBatch> {
  await sparkSession.checks.inspect(plan);
  yield* sparkSession.engine.run(plan, options);
}

export async function* rowBatchesOf(frame: Frame): AsyncGenerator<Row[]> {
  const names = columnNames(frame);
  for await (const batch of batchesOf(frame)) yield watchPositions(rowsOf(batch, names), names);
}

export async function collect(frame: Frame): Promise<Row[]> {
  return withProgress("Running the query", () => gather(rowBatchesOf(frame)));
}
