import type { DataType } from "./data-type.js";

/** A column of tinyint, smallint, int, float or double. */
export interface NumberColumn {
  readonly kind: "numbers";
  readonly values: Float64Array;
  /** 1 where the row is null. Absent when no row is. */
  readonly nulls?: Uint8Array;
}

/** A column of ML vectors. Row `i` owns positions `offsets[i]` up to `offsets[i + 1]` of `values` and `indices`. */
export interface VectorColumn {
  readonly kind: "vectors";
  readonly offsets: Int32Array;
  readonly values: Float64Array;
  /** The slot of each value. It is filled for dense rows too, so one loop reads both kinds. */
  readonly indices: Int32Array;
  readonly sizes: Int32Array;
  /** 1 where the row is sparse. A dense row holds a value for every slot. */
  readonly sparse: Uint8Array;
  /** Each slot's value in every row, if the vectors were made from such columns. The rest is then built when it is read. */
  readonly slots?: readonly Float64Array[];
  readonly nulls?: Uint8Array;
}

/** A column of any other type, as the values that a Row holds. */
export interface ValueColumn {
  readonly kind: "values";
  readonly values: readonly unknown[];
}

export type ColumnData = NumberColumn | VectorColumn | ValueColumn;

/** Some rows of a result, column by column. */
export interface ColumnBatch {
  readonly length: number;
  readonly columns: readonly ColumnData[];
}

const COLUMN_KINDS = {
  byte: "numbers",
  short: "numbers",
  integer: "numbers",
  float: "numbers",
  double: "numbers",
  vector: "vectors",
  void: "values",
  boolean: "values",
  long: "values",
  decimal: "values",
  string: "values",
  binary: "values",
  date: "values",
  timestamp: "values",
  timestamp_ntz: "values",
  interval: "values",
  array: "values",
  map: "values",
  struct: "values",
  matrix: "values",
} as const satisfies Record<DataType["kind"], ColumnData["kind"]>;

/** The types whose columns are `numbers`. A long is not one, since a double cannot hold all its values. */
export type NumberKind = {
  [Kind in DataType["kind"]]: (typeof COLUMN_KINDS)[Kind] extends "numbers" ? Kind : never;
}[DataType["kind"]];

/** The form in which an engine gives a column of this type. It takes `values` for any type. */
export function columnKindOf(type: DataType): ColumnData["kind"] {
  return COLUMN_KINDS[type.kind];
}
