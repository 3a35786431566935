import type { ColumnBatch, ColumnData, VectorColumn } from "../plan/column-batch.js";
import { type Row, rowMaker } from "./row.js";
import { DenseVector, SparseVector, type Vector } from "./vector.js";

/** A column as the values that rows hold. */
export function valuesOf(column: ColumnData): readonly unknown[] {
  if (column.kind === "values") return column.values;
  const { nulls } = column;
  const values = new Array<unknown>(column.kind === "numbers" ? column.values.length : column.sizes.length);
  for (let row = 0; row < values.length; row++) {
    if (nulls?.[row]) values[row] = null;
    else values[row] = column.kind === "numbers" ? column.values[row] : vectorAt(column, row);
  }
  return values;
}

/** A batch as rows with these names. */
export function rowsOf(batch: ColumnBatch, names: readonly string[]): Row[] {
  const makeRow = rowMaker(names);
  const columns = batch.columns.map(valuesOf);
  const rows = new Array<Row>(batch.length);
  for (let row = 0; row < batch.length; row++) rows[row] = makeRow(columns.map((values) => values[row]));
  return rows;
}

export function vectorAt(column: VectorColumn, row: number): Vector {
  const start = column.offsets[row];
  const end = column.offsets[row + 1];
  const values = column.values.subarray(start, end);
  if (!column.sparse[row]) return new DenseVector(values);
  return new SparseVector(column.sizes[row], column.indices.subarray(start, end), values);
}

export function vectorColumnOf(vectors: readonly (Vector | null)[]): VectorColumn {
  const offsets = new Int32Array(vectors.length + 1);
  for (const [row, vector] of vectors.entries()) offsets[row + 1] = offsets[row] + (vector?.values.length ?? 0);
  const values = new Float64Array(offsets[vectors.length]);
  const indices = new Int32Array(values.length);
  for (const [row, vector] of vectors.entries()) {
    if (!vector) continue;
    values.set(vector.values, offsets[row]);
    indices.set(vector instanceof SparseVector ? vector.indices : [...vector.values.keys()], offsets[row]);
  }
  return {
    kind: "vectors",
    offsets,
    values,
    indices,
    sizes: Int32Array.from(vectors, (vector) => vector?.size ?? 0),
    sparse: Uint8Array.from(vectors, (vector) => Number(vector instanceof SparseVector)),
    nulls: vectors.includes(null) ? Uint8Array.from(vectors, (vector) => Number(!vector)) : undefined,
  };
}

/** Rows `start` up to `end` of a column. */
export function sliceColumn(column: ColumnData, start: number, end: number): ColumnData {
  if (column.kind === "values") return { kind: "values", values: column.values.slice(start, end) };
  const nulls = column.nulls?.subarray(start, end);
  if (column.kind === "numbers") return { kind: "numbers", values: column.values.subarray(start, end), nulls };
  const sizes = column.sizes.subarray(start, end);
  const sparse = column.sparse.subarray(start, end);
  return { ...column, offsets: column.offsets.subarray(start, end + 1), sizes, sparse, nulls };
}
