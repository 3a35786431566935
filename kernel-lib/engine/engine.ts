import type { ColumnBatch } from "../plan/column-batch.js";
import type { StructType } from "../plan/data-type.js";
import type { Plan, SnapshotPlan } from "../plan/plan.js";

export interface RunOptions {
  /** False when the caller does not care in what order the rows come, which spares a sort. */
  ordered?: boolean;
}

/** What runs a plan. Nothing above this interface knows which engine it is. */
export interface Engine {
  /** The plan's rows, in its order. It fails with a KindlabError, and never ends early in silence. */
  run(plan: Plan, options?: RunOptions): AsyncIterable<ColumnBatch>;

  /** Keeps the plan's rows, from the first time that they are computed. */
  cache(plan: Plan): void;
  /** Forgets the rows of one plan, or with no argument of all. */
  uncache(plan?: Plan): void;
  isCached(plan: Plan): boolean;

  /** Computes the rows now, and gives a plan that no longer depends on where they came from. */
  snapshot(plan: Plan, description: string): Promise<SnapshotPlan>;
  /** Frees the rows of a snapshot that will not be read again, without waiting for it to be collected. */
  discard(plan: SnapshotPlan): void;

  parquetSchema(path: string): Promise<StructType>;
  /** Writes one file, which Spark reads with the same schema. */
  writeParquet(plan: Plan, path: string, compression: string): Promise<void>;

  setThreads(count: number): void;
  /** Stops every running query. Each fails with the condition INTERRUPTED. */
  cancel(): void;
  close(): Promise<void>;
}
