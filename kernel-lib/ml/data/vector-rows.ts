import type { ColumnData, VectorColumn } from "../../core/plan/column-batch.js";
import type { Reporter } from "./stage-columns.js";

/** A batch's vectors, once it is certain that none is null and all have `size` values, if that is given. */
export function checkedVectors(stage: Reporter, name: string, column: ColumnData, size?: number): VectorColumn {
  const vectors = column as VectorColumn;
  if (vectors.nulls) {
    throw stage.failure(
      "NULL_FEATURE",
      `found a null in column \`${name}\`.\nRemove those rows first, with df.na.drop().`,
    );
  }
  if (size === undefined) return vectors;
  const odd = otherSize(vectors, size);
  if (odd !== undefined) {
    throw stage.failure(
      "VECTOR_SIZE_MISMATCH",
      `needs vectors of ${size} values in column \`${name}\`, but found one of ${odd}.\nAssemble the same columns everywhere, best by one Pipeline.`,
    );
  }
  return vectors;
}

function otherSize(vectors: VectorColumn, size: number): number | undefined {
  // Reading `sizes` would build the rows of vectors that are still held by slot.
  const sizes = vectors.slots ? [vectors.slots.length] : vectors.sizes;
  for (let row = 0; row < sizes.length; row++) {
    if (sizes[row] !== size) return sizes[row];
  }
  return undefined;
}

/** Calls `visit` with each row's values, zeros included. The array is reused. */
export function forEachVector(
  vectors: VectorColumn,
  size: number,
  visit: (values: Float64Array, row: number) => void,
): void {
  const { offsets, values, indices, sparse } = vectors;
  const dense = new Float64Array(size);
  for (let row = 0; row < sparse.length; row++) {
    if (sparse[row]) dense.fill(0);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) dense[indices[at]] = values[at];
    visit(dense, row);
  }
}

/** Writes `count` rows, from `first`, into one array for each slot, starting at `to`. Those must hold zeros there. */
export function copyBySlot(
  vectors: VectorColumn,
  first: number,
  count: number,
  columns: readonly Float64Array[],
  to: number,
): void {
  if (vectors.slots) {
    for (const [slot, values] of vectors.slots.entries()) columns[slot].set(values.subarray(first, first + count), to);
    return;
  }
  const { offsets, indices, values } = vectors;
  for (let row = 0; row < count; row++) {
    for (let at = offsets[first + row]; at < offsets[first + row + 1]; at++) {
      columns[indices[at]][to + row] = values[at];
    }
  }
}
