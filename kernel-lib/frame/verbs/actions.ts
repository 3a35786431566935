import type { ColumnBatch } from "../../core/plan/column-batch.js";
import { rowsOf } from "../../core/values/column-values.js";
import type { Row } from "../../core/values/row.js";
import type { RunOptions } from "../../engines/engine.js";
import { withProgress } from "../../runtime/display/progress.js";
import { gather } from "../../runtime/gather.js";
import { columnNames, type Frame } from "../frame.js";
import { count as countOf } from "../functions/aggregates.js";
import { select } from "./columns.js";
import { aggAll } from "./group.js";
import { watchPositions } from "./hidden-positions.js";
import { limit, offset, rowCount } from "./rows.js";

/** The rows as column batches, in their order. Select and cast first: doubles come as Float64Arrays. */
export async function* batchesOf({ sparkSession, plan }: Frame, options?: RunOptions): AsyncIterable<ColumnBatch> {
  const inspection = await sparkSession.checks.inspect(plan);
  let hasFailed = false;
  try {
    yield* sparkSession.engine.run(plan, options);
  } catch (error) {
    hasFailed = true;
    throw error;
  } finally {
    // A reader that stops early has succeeded too.
    if (!hasFailed) inspection.reportFailures();
  }
}

export async function* rowBatchesOf(frame: Frame): AsyncGenerator<Row[]> {
  const names = columnNames(frame);
  for await (const batch of batchesOf(frame)) yield watchPositions(rowsOf(batch, names), names);
}

export async function collect(frame: Frame): Promise<Row[]> {
  return withProgress("Running the query", () => gather(rowBatchesOf(frame)));
}

export async function take(frame: Frame, count: number): Promise<Row[]> {
  return collect(limit(frame, count));
}

/** Null if there are no rows. */
export async function first(frame: Frame): Promise<Row> {
  const [row] = await take(frame, 1);
  return row ?? null;
}

export async function tail(frame: Frame, wanted: number): Promise<Row[]> {
  const total = await count(frame);
  const skipped = Math.max(total - rowCount(wanted, "tail"), 0);
  return collect(offset(frame, skipped));
}

export async function count(frame: Frame): Promise<number> {
  const [[total]] = await collect(aggAll(frame, countOf("*")));
  return total;
}

export async function isEmpty(frame: Frame): Promise<boolean> {
  const rows = await take(select(frame), 1);
  return rows.length === 0;
}
