import type { ColumnBatch } from "../core/plan/column-batch.js";
import type { Plan, SnapshotPlan } from "../core/plan/plan.js";

export interface RunOptions {
  /** False when the caller does not care in what order the rows come, which spares a sort. */
  ordered?: boolean;
  /** True when the rows are for another engine: a decimal is then its digits as text, and a timestamp its microseconds. */
  exact?: boolean;
  /** Stops this query alone, which then fails with the condition INTERRUPTED. */
  signal?: AbortSignal;
}

/** What runs a plan. */
export interface Engine {
  /** The plan's rows, in its order. It fails with a KindlabError, and never ends early in silence. */
  run(plan: Plan, options?: RunOptions): AsyncIterable<ColumnBatch>;
  /** A plan of the same rows for the embedded engine, which is the one that writes this machine's files. */
  onClient(plan: Plan): Plan;

  /** Keeps the plan's rows, from the first time that they are computed. */
  cache(plan: Plan): void;
  /** Forgets the rows of one plan, or with no argument of all. */
  uncache(plan?: Plan): void;
  isCached(plan: Plan): boolean;

  /** Stops every running query. Each fails with the condition INTERRUPTED. */
  cancel(): void;
  close(): Promise<void>;
}

/** The engine in this process. Every session has one, since it also reads and writes this machine's files. */
export interface EmbeddedEngine extends Engine {
  /** Computes the rows now, and gives a plan that no longer depends on where they came from. */
  snapshot(plan: Plan, description: string): Promise<SnapshotPlan>;
  /** Frees the rows of a snapshot that will not be read again, without waiting for it to be collected. */
  discard(plan: SnapshotPlan): void;

  /** Writes one file, which Spark reads with the same schema. */
  writeParquet(plan: Plan, path: string, compression: string): Promise<void>;

  setThreads(count: number): void;
}
