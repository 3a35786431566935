import type { ColumnBatch } from "../../core/plan/column-batch.js";
import type { StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import { localRows } from "../build-plan.js";
import type { InputFile } from "../files/input-file.js";
import type { ReadRequest } from "./format.js";

/** What `Format.read` returns, for a format that parses its files in JavaScript. */
export async function readEachFile(
  { session, files }: ReadRequest,
  schema: StructType,
  batchesOf: (file: InputFile) => AsyncIterable<ColumnBatch>,
): Promise<Plan[]> {
  const plans: Plan[] = [];
  for (const file of files) {
    const rows = localRows(schema, () => batchesOf(file));
    // A snapshot copies the rows into the engine now, and adds each one's position as a last column.
    plans.push(await session.engine.snapshot(rows, file.name));
  }
  return plans;
}
