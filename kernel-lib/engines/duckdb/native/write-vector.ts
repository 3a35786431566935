import type { ColumnData, NumberKind, VectorColumn } from "../../../core/plan/column-batch.js";
import type { DataType, DecimalType, MapType, StructType } from "../../../core/plan/data-type.js";
import { MATRIX_STORAGE } from "../../../core/plan/type-traits.js";
import { vectorColumnOf } from "../../../core/values/column-values.js";
import {
  daysOfDate,
  entriesOfMap,
  intervalMicros,
  matrixFields,
  microsOf,
} from "../../../core/values/engine-values.js";
import { unscaledDecimal } from "../../../core/values/unscaled-decimal.js";
import type { Vector as MlVector } from "../../../core/values/vector.js";
import { host } from "../../../host/index.js";
import { duckdb, type Vector } from "./bindings.js";
import {
  decimalBytes,
  LIST_ENTRY_WORDS,
  LIST_LENGTH_WORD,
  mlVectorFields,
  NUMBER_ARRAYS,
  validityBytes,
} from "./vector-layout.js";

/** Fills one of DuckDB's vectors. The values must already be of the type, as `conformValue` leaves them. */
export function writeColumn(vector: Vector, type: DataType, column: ColumnData): void {
  if (column.kind === "vectors") {
    writeMlVectors(vector, column);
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
  const validity = new Uint8Array(validityBytes(nulls.length)).fill(0xff);
  for (let row = 0; row < nulls.length; row++) validity[row >>> 3] &= ~(nulls[row] << (row & 7));
  duckdb.vector_ensure_validity_writable(vector);
  duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
}

function writeValues(vector: Vector, type: DataType, values: readonly unknown[]): void {
  const nulls = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) if (values[row] === null) nulls[row] = 1;
  // The validity mask says which rows are null, but their slots must still hold something.
  const converted = <Value, Stored>(convert: (value: Value) => Stored, forNull: Stored): Stored[] =>
    values.map((value) => (value === null ? forNull : convert(value as Value)));

  switch (type.kind) {
    case "void":
    case "boolean":
      copy(vector, new Uint8Array(converted(Number, 0)));
      break;
    case "byte":
    case "short":
    case "integer":
    case "float":
    case "double":
      copy(vector, new NUMBER_ARRAYS[type.kind](values as number[]));
      break;
    case "long":
      copy(vector, new BigInt64Array(converted(BigInt, 0n)));
      break;
    case "interval":
      if (type.inMonths) copy(vector, new Int32Array(converted(Number, 0)));
      else copy(vector, new BigInt64Array(converted(intervalMicros, 0n)));
      break;
    case "date":
      copy(vector, new Int32Array(converted(daysOfDate, 0)));
      break;
    case "timestamp":
    case "timestamp_ntz":
      copy(vector, new BigInt64Array(converted(microsOf, 0n)));
      break;
    case "decimal": {
      const unscaled = converted((value: number | bigint | string) => unscaledDecimal(value, type.scale) ?? 0n, 0n);
      writeDecimals(vector, type, unscaled);
      break;
    }
    case "string":
    case "binary":
      writeStrings(vector, values as (string | Uint8Array | null)[]);
      break;
    case "array": {
      const lists = converted((list: unknown[]) => list, []);
      const sizes = lists.map((list) => list.length);
      writeValues(writeLists(vector, sizes), type.elementType, lists.flat());
      break;
    }
    case "map":
      writeMaps(vector, type, converted(entriesOfMap, []));
      break;
    case "struct": {
      const rows = converted((row: Iterable<unknown>) => [...row], []);
      writeFields(vector, type, rows);
      break;
    }
    case "matrix":
      writeFields(vector, MATRIX_STORAGE, converted(matrixFields, []));
      break;
    case "vector":
      writeMlVectors(vector, vectorColumnOf(values as (MlVector | null)[]));
      break;
    default:
      throw new Error(`No writer for ${type satisfies never}.`);
  }
  writeNulls(vector, nulls);
}

function writeStrings(vector: Vector, values: readonly (string | Uint8Array | null)[]): void {
  for (const [row, value] of values.entries()) {
    const bytes = typeof value === "string" ? host.bytes.fromText(value) : value;
    if (bytes?.length) duckdb.vector_assign_string_element_len(vector, row, bytes);
    else duckdb.vector_assign_string_element(vector, row, "");
  }
}

function writeDecimals(vector: Vector, type: DecimalType, unscaled: readonly bigint[]): void {
  const width = decimalBytes(type);
  if (width <= 4) {
    const Integers = width === 2 ? Int16Array : Int32Array;
    const integers = new Integers(unscaled.length);
    for (const [row, value] of unscaled.entries()) {
      integers[row] = Number(value);
      // A typed array would wrap it in silence.
      if (integers[row] !== Number(value)) throw new RangeError(`${value} is out of range for ${type.sql}.`);
    }
    copy(vector, integers);
    return;
  }
  const data = new DataView(new ArrayBuffer(unscaled.length * width));
  for (const [row, value] of unscaled.entries()) {
    data.setBigInt64(row * width, value, true);
    if (width === 8) continue;
    if (BigInt.asIntN(128, value) !== value) throw new RangeError(`${value} is out of range for ${type.sql}.`);
    data.setBigInt64(row * width + 8, value >> 64n, true);
  }
  copy(vector, data);
}

/** A map is a list of structs, each a key and a value. */
function writeMaps(vector: Vector, type: MapType, maps: readonly (readonly [unknown, unknown])[][]): void {
  const sizes = maps.map((map) => map.length);
  const structs = writeLists(vector, sizes);
  const entries = maps.flat();
  const keys = entries.map(([key]) => key);
  const values = entries.map(([, value]) => value);
  writeValues(duckdb.struct_vector_get_child(structs, 0), type.keyType, keys);
  writeValues(duckdb.struct_vector_get_child(structs, 1), type.valueType, values);
}

function writeFields(vector: Vector, type: StructType, rows: readonly (readonly unknown[])[]): void {
  for (const [i, { dataType }] of type.fields.entries()) {
    const values = rows.map((row) => row[i] ?? null);
    writeValues(duckdb.struct_vector_get_child(vector, i), dataType, values);
  }
}

/** Lays out lists of these sizes one after another, and returns the vector for their items. */
function writeLists(vector: Vector, sizes: ArrayLike<number>): Vector {
  const entries = new Uint32Array(sizes.length * LIST_ENTRY_WORDS);
  let total = 0;
  for (let row = 0; row < sizes.length; row++) {
    entries[row * LIST_ENTRY_WORDS] = total;
    entries[row * LIST_ENTRY_WORDS + LIST_LENGTH_WORD] = sizes[row];
    total += sizes[row];
  }
  copy(vector, entries);
  duckdb.list_vector_reserve(vector, total);
  duckdb.list_vector_set_size(vector, total);
  return duckdb.list_vector_get_child(vector);
}

function writeMlVectors(vector: Vector, { offsets, values, indices, sizes, sparse, nulls }: VectorColumn): void {
  const { length } = sizes;
  const { kindField, sizeField, indexField, valueField } = mlVectorFields(vector);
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
