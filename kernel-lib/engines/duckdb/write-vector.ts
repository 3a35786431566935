import duckdb, { type Vector } from "@duckdb/node-bindings";
import type { ColumnData, VectorColumn } from "../../core/plan/column-batch.js";
import type { DataType, DecimalType, StructType } from "../../core/plan/data-type.js";
import { MATRIX_STORAGE } from "../../core/plan/type-traits.js";
import { vectorColumnOf } from "../../core/values/column-values.js";
import { daysOfDate, entriesOfMap, intervalMicros, microsOf } from "../../core/values/engine-values.js";
import type { DenseMatrix } from "../../core/values/matrix.js";
import { unscaledDecimal } from "../../core/values/unscaled-decimal.js";
import type { Vector as MlVector } from "../../core/values/vector.js";
import { decimalBytes, NUMBER_ARRAYS, type NumberKind } from "./vector-layout.js";

/** Fills one of DuckDB's vectors. The values must already be of the type, as `conformValue` leaves them. */
export function writeColumn(vector: Vector, type: DataType, column: ColumnData): void {
  if (column.kind === "vectors") {
    writeVectors(vector, column);
  } else if (column.kind === "values") {
    writeValues(vector, type, column.values);
  } else {
    copy(vector, type.kind === "double" ? column.values : new NUMBER_ARRAYS[type.kind as NumberKind](column.values));
    writeNulls(vector, column.nulls);
  }
}

function copy(vector: Vector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  if (byteLength > 0) duckdb.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset, byteLength);
}

function writeNulls(vector: Vector, nulls: Uint8Array | undefined): void {
  if (!nulls?.includes(1)) return;
  const validity = new Uint8Array(Math.ceil(nulls.length / 64) * 8).fill(0xff);
  for (let row = 0; row < nulls.length; row++) validity[row >>> 3] &= ~(nulls[row] << (row & 7));
  duckdb.vector_ensure_validity_writable(vector);
  duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
}

function writeValues(vector: Vector, type: DataType, values: readonly unknown[]): void {
  const nulls = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) if (values[row] === null) nulls[row] = 1;
  const present = <Value, Stored>(convert: (value: Value) => Stored, absent: Stored): Stored[] =>
    values.map((value) => (value === null ? absent : convert(value as Value)));

  switch (type.kind) {
    case "void":
    case "boolean":
      copy(vector, new Uint8Array(present(Number, 0)));
      break;
    case "long":
      copy(vector, new BigInt64Array(present(BigInt, 0n)));
      break;
    case "interval":
      copy(vector, type.inMonths ? new Int32Array(present(Number, 0)) : new BigInt64Array(present(intervalMicros, 0n)));
      break;
    case "date":
      copy(vector, new Int32Array(present(daysOfDate, 0)));
      break;
    case "timestamp":
    case "timestamp_ntz":
      copy(vector, new BigInt64Array(present(microsOf, 0n)));
      break;
    case "decimal":
      writeDecimals(
        vector,
        type,
        present((value: number | bigint | string) => unscaledDecimal(value, type.scale) ?? 0n, 0n),
      );
      break;
    case "string":
    case "binary":
      for (const [row, value] of values.entries()) {
        const bytes = typeof value === "string" ? Buffer.from(value) : (value as Uint8Array | null);
        if (bytes?.length) duckdb.vector_assign_string_element_len(vector, row, bytes);
        else duckdb.vector_assign_string_element(vector, row, "");
      }
      break;
    case "array": {
      const lists = present((list: unknown[]) => list, []);
      writeValues(
        writeLists(
          vector,
          lists.map((list) => list.length),
        ),
        type.elementType,
        lists.flat(),
      );
      break;
    }
    case "map": {
      const maps = present(entriesOfMap, []);
      const entries = writeLists(
        vector,
        maps.map((map) => map.length),
      );
      for (const [i, part] of [type.keyType, type.valueType].entries()) {
        writeValues(
          duckdb.struct_vector_get_child(entries, i),
          part,
          maps.flat().map((entry) => entry[i]),
        );
      }
      break;
    }
    case "struct":
      writeFields(
        vector,
        type,
        present((row: Iterable<unknown>) => [...row], []),
      );
      break;
    case "matrix":
      writeFields(
        vector,
        MATRIX_STORAGE,
        present((it: DenseMatrix) => [1, it.numRows, it.numCols, null, null, it.values, it.isTransposed], []),
      );
      break;
    case "vector":
      writeVectors(vector, vectorColumnOf(values as (MlVector | null)[]));
      break;
    default:
      copy(vector, new NUMBER_ARRAYS[type.kind](values as number[]));
  }
  writeNulls(vector, nulls);
}

function writeDecimals(vector: Vector, type: DecimalType, unscaled: readonly bigint[]): void {
  const width = decimalBytes(type);
  const data = Buffer.alloc(unscaled.length * width);
  for (const [row, value] of unscaled.entries()) {
    if (width < 8) data.writeIntLE(Number(value), row * width, width);
    else data.writeBigInt64LE(BigInt.asIntN(64, value), row * width);
    if (width === 16) data.writeBigInt64LE(value >> 64n, row * width + 8);
  }
  copy(vector, data);
}

function writeFields(vector: Vector, type: StructType, rows: readonly (readonly unknown[])[]): void {
  for (const [i, { dataType }] of type.fields.entries()) {
    writeValues(
      duckdb.struct_vector_get_child(vector, i),
      dataType,
      rows.map((row) => row[i] ?? null),
    );
  }
}

/** Lays out lists of these sizes one after another, and returns the vector for their items. */
function writeLists(vector: Vector, sizes: ArrayLike<number>): Vector {
  const entries = new Uint32Array(sizes.length * 4);
  let total = 0;
  for (let row = 0; row < sizes.length; row++) {
    entries[4 * row] = total;
    entries[4 * row + 2] = sizes[row];
    total += sizes[row];
  }
  copy(vector, entries);
  duckdb.list_vector_reserve(vector, total);
  duckdb.list_vector_set_size(vector, total);
  return duckdb.list_vector_get_child(vector);
}

function writeVectors(vector: Vector, { offsets, values, indices, sizes, sparse, nulls }: VectorColumn): void {
  const { length } = sizes;
  const [kindField, sizeField, indexField, valueField] = [0, 1, 2, 3].map((i) =>
    duckdb.struct_vector_get_child(vector, i),
  );
  // Spark leaves the size and the indices of a dense vector null.
  const dense = new Uint8Array(length);
  const valueCounts = new Int32Array(length);
  const indexCounts = new Int32Array(length);
  const sparseIndices = new Int32Array(offsets[length] - offsets[0]);
  let used = 0;
  for (let row = 0; row < length; row++) {
    valueCounts[row] = offsets[row + 1] - offsets[row];
    if (!sparse[row] || nulls?.[row]) {
      dense[row] = 1;
      continue;
    }
    indexCounts[row] = valueCounts[row];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sparseIndices[used++] = indices[at];
  }
  copy(kindField, dense);
  copy(sizeField, sizes);
  copy(writeLists(indexField, indexCounts), sparseIndices.subarray(0, used));
  copy(writeLists(valueField, valueCounts), values.subarray(offsets[0], offsets[length]));
  for (const field of [sizeField, indexField]) writeNulls(field, dense);
  for (const field of [vector, kindField, valueField]) writeNulls(field, nulls);
}
