import type { ColumnOrName } from "../../frame/column/column.js";

export interface DatasetOptions {
  /** The numeric or vector columns that make each batch's `xs`. */
  features: ColumnOrName | readonly ColumnOrName[];
  /** Those that make its `ys`. */
  label?: ColumnOrName | readonly ColumnOrName[];
  /** The rows in a batch: 32 unless given. */
  batchSize?: number;
}
