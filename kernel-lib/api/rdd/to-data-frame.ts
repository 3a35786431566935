import { attributesOf } from "../../core/plan/attribute.js";
import type { ColumnBatch } from "../../core/plan/column-batch.js";
import { node } from "../../core/plan/nodes.js";
import { RowReader, type SchemaInput } from "../../frame/session/local-rows.js";
import type { DataFrame } from "../data-frame.js";
import type { RDD } from "./rdd.js";

/** Up to this many rows are kept while their types are found. Beyond it, the RDD runs a second time instead. */
const MAX_HELD_ROWS = 250_000;

/** Runs the RDD into the engine, a batch at a time. */
export async function toDataFrame(rdd: RDD<unknown>, schema: SchemaInput | undefined): Promise<DataFrame> {
  const reader = new RowReader(schema);
  let held: (readonly unknown[])[] | undefined;
  if (reader.infers) {
    let count = 0;
    held = [];
    for await (const batch of rdd.batches()) {
      reader.observe(batch);
      count += batch.length;
      if (count > MAX_HELD_ROWS) held = undefined;
      held?.push(batch);
    }
  }

  async function* read(): AsyncGenerator<ColumnBatch> {
    const batches = held ?? rdd.batches();
    held = undefined;
    let done = 0;
    for await (const batch of batches) {
      yield reader.batchOf(batch, done + 1);
      done += batch.length;
    }
  }
  const df = rdd.context.session.frameOf(
    node({ kind: "local", output: attributesOf(reader.schema), read, upstream: rdd.sources }),
  );
  // A row that does not fit fails here, on the line that made the DataFrame.
  await df.count();
  return df;
}
