import {
  type ColumnBatch,
  type ColumnData,
  columnKindOf,
  type NumberKind,
  type VectorColumn,
} from "../../../core/plan/column-batch.js";
import type { DataType, DecimalType, MapType, StructType } from "../../../core/plan/data-type.js";
import { MATRIX_STORAGE } from "../../../core/plan/type-traits.js";
import { valuesOf } from "../../../core/values/column-values.js";
import {
  dateOfDays,
  decimalValue,
  intervalValue,
  longValue,
  mapValue,
  matrixValue,
  timestampValue,
} from "../../../core/values/engine-values.js";
import { rowMaker } from "../../../core/values/row.js";
import { host } from "../../../host/index.js";
import { type DataChunk, duckdb, type Vector } from "./bindings.js";
import {
  decimalBytes,
  LIST_ENTRY_WORDS,
  LIST_LENGTH_WORD,
  mlVectorFields,
  NUMBER_ARRAYS,
  validityBytes,
} from "./vector-layout.js";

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
  if (kind === "vectors") return readMlVectors(vector, length);
  const nulls = readNulls(vector, length);
  if (kind === "numbers") {
    const numbers = view(vector, NUMBER_ARRAYS[type.kind as NumberKind], length);
    return { kind, values: numbers instanceof Float64Array ? numbers : new Float64Array(numbers), nulls };
  }
  const valueAt = valueReader(vector, type, length, exact);
  const values = new Array<unknown>(length);
  for (let row = 0; row < length; row++) values[row] = nulls?.[row] ? null : valueAt(row);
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
  const validity = length > 0 && duckdb.vector_get_validity(vector, validityBytes(length));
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
      return textReader(vector, length);
    case "binary":
      return bytesReader(vector, length);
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
    case "void":
      return () => null;
    case "byte":
    case "short":
    case "integer":
    case "float":
    case "double":
    case "vector":
      throw new Error(`A column of ${type.kind} is read whole, and not by value.`);
  }
}

function decimalReader(vector: Vector, type: DecimalType, length: number, exact: boolean): (row: number) => unknown {
  const width = decimalBytes(type);
  const bytes = view(vector, Uint8Array, length * width);
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const unscaledAt = (offset: number): number | bigint => {
    if (width === 2) return data.getInt16(offset, true);
    if (width === 4) return data.getInt32(offset, true);
    if (width === 8) return data.getBigInt64(offset, true);
    return (data.getBigInt64(offset + 8, true) << 64n) + data.getBigUint64(offset, true);
  };
  return (row) => decimalValue(unscaledAt(row * width), type, exact);
}

// A `string_t` is its length in 4 bytes, and then either up to 12 bytes inline, or a prefix of 4 and a pointer.
const STRING_BYTES = 16;
const STRING_WORDS = 4;
const INLINE_OFFSET = 4;
const MAX_INLINE_BYTES = 12;
const POINTER_OFFSET = 8;

/** The `string_t`s of a vector, as bytes and as 32-bit words. */
interface Strings {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
}

function stringsOf(vector: Vector, length: number): Strings {
  const bytes = view(vector, Uint8Array, length * STRING_BYTES);
  return { bytes, words: new Int32Array(bytes.buffer, bytes.byteOffset, length * STRING_WORDS) };
}

/** A view of one value, in DuckDB's own memory. */
function contentAt({ bytes, words }: Strings, row: number): Uint8Array {
  const size = words[row * STRING_WORDS] >>> 0;
  const start = row * STRING_BYTES;
  if (size <= MAX_INLINE_BYTES) return bytes.subarray(start + INLINE_OFFSET, start + INLINE_OFFSET + size);
  return duckdb.get_data_from_pointer(bytes.buffer as ArrayBuffer, bytes.byteOffset + start + POINTER_OFFSET, size);
}

/**
 * Decodes an inline value, which DuckDB keeps as valid UTF-8, or gives `undefined` for a longer one or a four-byte
 * character. For so few bytes a view and a call of the host's decoder take twice as long as this loop.
 */
function inlineTextAt({ bytes, words }: Strings, row: number): string | undefined {
  const size = words[row * STRING_WORDS] >>> 0;
  if (size > MAX_INLINE_BYTES) return undefined;
  const start = row * STRING_BYTES + INLINE_OFFSET;
  const codes: number[] = [];
  for (let at = start; at < start + size; ) {
    const lead = bytes[at++];
    if (lead < 0x80) codes.push(lead);
    else if (lead < 0xe0) codes.push(((lead & 0x1f) << 6) | (bytes[at++] & 0x3f));
    else if (lead < 0xf0) codes.push(((lead & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f));
    else return undefined;
  }
  return String.fromCharCode(...codes);
}

function bytesReader(vector: Vector, length: number): (row: number) => Uint8Array {
  const strings = stringsOf(vector, length);
  return (row) => new Uint8Array(contentAt(strings, row));
}

const CACHE_BITS = 8;
/** The multiplier of Fibonacci hashing. */
const GOLDEN_RATIO = 0x9e3779b1;

/** Decoding costs far more than finding an earlier row with the same `string_t`, as any category has, so it is cached. */
function textReader(vector: Vector, length: number): (row: number) => string {
  const strings = stringsOf(vector, length);
  const { words } = strings;
  const cachedStarts = new Array<number>(2 ** CACHE_BITS).fill(-1);
  const cachedTexts = new Array<string>(2 ** CACHE_BITS);
  return (row) => {
    const start = row * STRING_WORDS;
    const mixed = words[start + 1] ^ Math.imul(words[start + 2] ^ words[start + 3], 31);
    const slot = Math.imul(mixed, GOLDEN_RATIO) >>> (32 - CACHE_BITS);
    let isHit = cachedStarts[slot] >= 0;
    for (let i = 0; i < STRING_WORDS && isHit; i++) isHit = words[start + i] === words[cachedStarts[slot] + i];
    if (!isHit) {
      cachedStarts[slot] = start;
      cachedTexts[slot] = inlineTextAt(strings, row) ?? host.bytes.toText(contentAt(strings, row));
    }
    return cachedTexts[slot];
  };
}

function listReader<Item>(vector: Vector, length: number, items: readonly Item[]): (row: number) => Item[] {
  const entries = view(vector, Uint32Array, length * LIST_ENTRY_WORDS);
  return (row) => {
    const start = entries[row * LIST_ENTRY_WORDS];
    return items.slice(start, start + entries[row * LIST_ENTRY_WORDS + LIST_LENGTH_WORD]);
  };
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
  const keys = readValues(duckdb.struct_vector_get_child(child, 0), type.keyType, size, exact);
  const values = readValues(duckdb.struct_vector_get_child(child, 1), type.valueType, size, exact);
  const pairs = keys.map((key, i) => [key, values[i]] as const);
  const entries = listReader(vector, length, pairs);
  return (row) => mapValue(entries(row), type);
}

function readMlVectors(vector: Vector, length: number): VectorColumn {
  const { kindField, sizeField, indexField, valueField } = mlVectorFields(vector);
  const nulls = readNulls(vector, length);
  const kinds = view(kindField, Int8Array, length);
  const sizes = view(sizeField, Int32Array, length);
  const indexLists = view(indexField, Uint32Array, length * LIST_ENTRY_WORDS);
  const valueLists = view(valueField, Uint32Array, length * LIST_ENTRY_WORDS);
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
  for (let row = 0; row < length; row++) {
    const count = nulls?.[row] ? 0 : valueLists[row * LIST_ENTRY_WORDS + LIST_LENGTH_WORD];
    offsets[row + 1] = offsets[row] + count;
  }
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
      values[to + i] = allValues[valueLists[row * LIST_ENTRY_WORDS] + i];
      indices[to + i] = isSparse ? allIndices[indexLists[row * LIST_ENTRY_WORDS] + i] : i;
    }
  }
  return { kind: "vectors", offsets, values, indices, sizes, sparse, nulls };
}
