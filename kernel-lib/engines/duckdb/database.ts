import type { ColumnBatch, ColumnData } from "../../core/plan/column-batch.js";
import type { DataType } from "../../core/plan/data-type.js";

/** What the engine needs of a build of DuckDB. Only `native/` knows the Node bindings. */
export interface Database {
  /** Runs a statement, and returns the number that it reports, such as how many rows it wrote. */
  execute(sql: string): Promise<number>;
  /** A query's rows. Its columns must have exactly these types. For `exact` and `signal`, see `RunOptions`. */
  stream(sql: string, types: readonly DataType[], exact?: boolean, signal?: AbortSignal): AsyncIterable<ColumnBatch>;
  /** Adds batches to a table, and returns how many rows they held. */
  append(
    table: string,
    types: readonly DataType[],
    batches: Iterable<ColumnBatch> | AsyncIterable<ColumnBatch>,
  ): Promise<number>;
  /** Makes JavaScript callable from SQL. If `compute` throws, the statement fails with that error's message. */
  define(
    name: string,
    parameters: readonly DataType[],
    returns: DataType,
    compute: (input: ColumnBatch) => ColumnData,
    options?: FunctionOptions,
  ): Promise<void>;
  /** Makes every running statement fail. */
  interrupt(): void;
  close(): void;
}

export interface FunctionOptions {
  /** Whether it takes decimals and timestamps with every digit. */
  readonly isExact?: boolean;
  /** Whether the optimiser may move it or fold it. One that can throw must stay behind the filters that guard it. */
  readonly isPure?: boolean;
}
