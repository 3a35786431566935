import type { StructType } from "./data-type.js";

/** A Parquet file, and the type of each of its columns by name. Any other column of the plan is null. */
export interface ParquetFile {
  readonly format: "parquet";
  readonly path: string;
  readonly schema: StructType;
}
