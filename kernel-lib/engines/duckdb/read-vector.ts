import duckdb, { type DataChunk, type Vector } from "@duckdb/node-bindings";
import { type ColumnBatch, type ColumnData, columnKindOf, type VectorColumn } from "../../core/plan/column-batch.js";
import type { DataType, DecimalType, MapType, StructType } from "../../core/plan/data-type.js";
import { MATRIX_STORAGE } from "../../core/plan/type-traits.js";
import { valuesOf } from "../../core/values/column-values.js";
import {
  dateOfDays,
  decimalValue,
  intervalValue,
  longValue,
  mapValue,
  matrixValue,
  timestampValue,
} from "../../core/values/engine-values.js";
import { rowMaker } from "../../core/values/row.js";
import { decimalBytes, NUMBER_ARRAYS, type NumberKind } from "./vector-layout.js";

// Reads DuckDB's vectors straight from their memory. The API's own readers make an object for every value.

export function readChunk(chunk: DataChunk, types: readonly DataType[], exact = false): ColumnBatch {
  const length = duckdb.data_chunk_get_size(chunk);
  return {
    length,
    columns: types.map((type, i) => readColumn(duckdb.data_chunk_get_vector(chunk, i), type, length, exact)),
  };
}

function readColumn(vector: Vector, type: DataType, length: number, exact: boolean): ColumnData {
  const kind = columnKindOf(type);
  if (kind === "vectors") return readVectors(vector, length);
  const nulls = readNulls(vector, length);
  if (kind === "numbers") {
    const numbers = view(vector, NUMBER_ARRAYS[type.kind as NumberKind], length);
    return { kind, values: numbers instanceof Float64Array ? numbers : new Float64Array(numbers), nulls };
  }
  const at = valueReader(vector, type, length, exact);
  const values = new Array<unknown>(length);
  for (let row = 0; row < length; row++) values[row] = nulls?.[row] ? null : at(row);
  return { kind, values };
}

const readValues = (vector: Vector, type: DataType, length: number, exact: boolean): readonly unknown[] =>
  valuesOf(readColumn(vector, type, length, exact));

function view<View>(
  vector: Vector,
  Type: { new (buffer: ArrayBuffer, offset: number, length: number): View; BYTES_PER_ELEMENT: number },
  length: number,
): View {
  if (length === 0) return new Type(new ArrayBuffer(0), 0, 0);
  const bytes = duckdb.vector_get_data(vector, length * Type.BYTES_PER_ELEMENT);
  return new Type(bytes.buffer as ArrayBuffer, bytes.byteOffset, length);
}

function readNulls(vector: Vector, length: number): Uint8Array | undefined {
  const validity = length > 0 && duckdb.vector_get_validity(vector, Math.ceil(length / 64) * 8);
  if (!validity) return undefined;
  const nulls = new Uint8Array(length);
  for (let row = 0; row < length; row++) nulls[row] = ~(validity[row >>> 3] >>> (row & 7)) & 1;
  return nulls.includes(1) ? nulls : undefined;
}

function valueReader(vector: Vector, type: DataType, length: number, exact: boolean): (row: number) => unknown {
  switch (type.kind) {
    case "boolean": {
      const flags = view(vector, Uint8Array, length);
      return (row) => flags[row] !== 0;
    }
    case "long": {
      const words = view(vector, Int32Array, length * 2);
      return (row) => longValue(words, row);
    }
    case "date": {
      const days = view(vector, Int32Array, length);
      return (row) => dateOfDays(days[row]);
    }
    case "timestamp":
    case "timestamp_ntz": {
      const micros = view(vector, BigInt64Array, length);
      return (row) => timestampValue(micros[row], type, exact);
    }
    case "interval": {
      const stored = type.inMonths ? view(vector, Int32Array, length) : view(vector, BigInt64Array, length);
      return (row) => intervalValue(stored[row], type, exact);
    }
    case "decimal":
      return decimalReader(vector, type, length, exact);
    case "string":
    case "binary":
      return textReader(vector, type.kind, length);
    case "array": {
      const items = readValues(
        duckdb.list_vector_get_child(vector),
        type.elementType,
        duckdb.list_vector_get_size(vector),
        exact,
      );
      return listReader(vector, length, items);
    }
    case "map":
      return mapReader(vector, type, length, exact);
    case "struct": {
      const fields = fieldsReader(vector, type, length, exact);
      const makeRow = rowMaker(type.names);
      return (row) => makeRow(fields(row));
    }
    case "matrix": {
      const fields = fieldsReader(vector, MATRIX_STORAGE, length, exact);
      return (row) => matrixValue(fields(row));
    }
    default:
      return () => null;
  }
}

function decimalReader(vector: Vector, type: DecimalType, length: number, exact: boolean): (row: number) => unknown {
  const width = decimalBytes(type);
  const bytes = view(vector, Uint8Array, length * width);
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const unscaled = (at: number): number | bigint => {
    if (width < 8) return data.readIntLE(at, width);
    return width === 8 ? data.readBigInt64LE(at) : (data.readBigInt64LE(at + 8) << 64n) + data.readBigUInt64LE(at);
  };
  return (row) => decimalValue(unscaled(row * width), type, exact);
}

/** A string takes 16 bytes: its length, then up to 12 bytes of text, or else a prefix and a pointer. */
function textReader(vector: Vector, kind: "string" | "binary", length: number): (row: number) => unknown {
  const bytes = view(vector, Uint8Array, length * 16);
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const read = (row: number): unknown => {
    const size = data.readUInt32LE(row * 16);
    const start = size <= 12 ? row * 16 + 4 : 0;
    const source =
      size <= 12
        ? data
        : (duckdb.get_data_from_pointer(data.buffer as ArrayBuffer, data.byteOffset + row * 16 + 8, size) as Buffer);
    return kind === "string"
      ? source.toString("utf8", start, start + size)
      : new Uint8Array(source.subarray(start, start + size));
  };
  return kind === "string" ? withRepeatsShared(new Int32Array(bytes.buffer, bytes.byteOffset, 4 * length), read) : read;
}

/** Decoding costs far more than noticing that a row's 16 bytes are those of an earlier row, as in any category. */
function withRepeatsShared(words: Int32Array, read: (row: number) => unknown): (row: number) => unknown {
  const places = new Array<number>(256).fill(-1);
  const texts = new Array<unknown>(256);
  return (row) => {
    const at = 4 * row;
    const slot = Math.imul(words[at + 1] ^ Math.imul(words[at + 2] ^ words[at + 3], 31), 0x9e3779b1) >>> 24;
    let isSame = places[slot] >= 0;
    for (let i = 0; i < 4 && isSame; i++) isSame = words[at + i] === words[places[slot] + i];
    if (!isSame) {
      places[slot] = at;
      texts[slot] = read(row);
    }
    return texts[slot];
  };
}

/** A list takes two 64-bit numbers: where its items start, and how many there are. */
function listReader<Item>(vector: Vector, length: number, items: readonly Item[]): (row: number) => Item[] {
  const entries = view(vector, Uint32Array, length * 4);
  return (row) => items.slice(entries[4 * row], entries[4 * row] + entries[4 * row + 2]);
}

function fieldsReader(vector: Vector, type: StructType, length: number, exact: boolean): (row: number) => unknown[] {
  const fields = type.fields.map((it, i) =>
    readValues(duckdb.struct_vector_get_child(vector, i), it.dataType, length, exact),
  );
  return (row) => fields.map((values) => values[row]);
}

function mapReader(vector: Vector, type: MapType, length: number, exact: boolean): (row: number) => unknown {
  const child = duckdb.list_vector_get_child(vector);
  const size = duckdb.list_vector_get_size(vector);
  const [keys, values] = [type.keyType, type.valueType].map((it, i) =>
    readValues(duckdb.struct_vector_get_child(child, i), it, size, exact),
  );
  const entries = listReader(
    vector,
    length,
    keys.map((key, i) => [key, values[i]] as const),
  );
  return (row) => mapValue(entries(row), type);
}

function readVectors(vector: Vector, length: number): VectorColumn {
  const [kindField, sizeField, indexField, valueField] = [0, 1, 2, 3].map((i) =>
    duckdb.struct_vector_get_child(vector, i),
  );
  const nulls = readNulls(vector, length);
  const kinds = view(kindField, Int8Array, length);
  const sizes = view(sizeField, Int32Array, length);
  const [indexLists, valueLists] = [indexField, valueField].map((field) => view(field, Uint32Array, length * 4));
  const allIndices = view(
    duckdb.list_vector_get_child(indexField),
    Int32Array,
    duckdb.list_vector_get_size(indexField),
  );
  const allValues = view(
    duckdb.list_vector_get_child(valueField),
    Float64Array,
    duckdb.list_vector_get_size(valueField),
  );

  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + (nulls?.[row] ? 0 : valueLists[4 * row + 2]);
  const values = new Float64Array(offsets[length]);
  const indices = new Int32Array(offsets[length]);
  const sparse = new Uint8Array(length);
  for (let row = 0; row < length; row++) {
    const to = offsets[row];
    const count = offsets[row + 1] - offsets[row];
    const isSparse = kinds[row] === 0 && !nulls?.[row];
    if (isSparse) sparse[row] = 1;
    else sizes[row] = count;
    for (let i = 0; i < count; i++) {
      values[to + i] = allValues[valueLists[4 * row] + i];
      indices[to + i] = isSparse ? allIndices[indexLists[4 * row] + i] : i;
    }
  }
  return { kind: "vectors", offsets, values, indices, sizes, sparse, nulls };
}
