/** Where Spark keeps its schema in a file's footer. It alone tells a vector from a struct. */
export const SPARK_SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

/** A Parquet file, and where each column of the plan is in it. The plan's last column, the position, is not listed. */
export interface ParquetFile {
  readonly format: "parquet";
  readonly path: string;
  /** How to speak of it. */
  readonly name: string;
  readonly columnCount: number;
  readonly columns: readonly FieldSource[];
}

/** Where a column or a struct's field is among its siblings in the file, from 0. One that the file lacks is null. */
export type FieldSource = { readonly position: number; readonly source: ValueSource } | undefined;

/** How a file holds the values of a type. */
export type ValueSource =
  | LeafSource
  | { readonly kind: "list"; readonly element: ValueSource }
  | { readonly kind: "map"; readonly key: ValueSource; readonly value: ValueSource }
  | {
      readonly kind: "struct";
      readonly fields: readonly FieldSource[];
      /** Whether it is a repeated group of one field, which a reader may take for a list of that field's values. */
      readonly isRepeatedSingle: boolean;
    };

export interface LeafSource {
  readonly kind: "leaf";
  /** What the stored values are, where more than a cast is needed to read them. */
  readonly storage?: "null" | "bytes" | "text" | "shape" | "days" | "instant" | "nanoseconds";
  readonly calendar?: LegacyCalendar;
}

/** What to do with old days and times, which Spark 2 and Hive wrote by the Julian calendar. */
export type LegacyCalendar =
  { readonly mode: "legacy"; readonly timeZone: string } | { readonly mode: "exception"; readonly option: string };
