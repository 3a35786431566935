import { isAscii } from "node:buffer";
import { type Batch, tableFromIPC } from "@uwdata/flechette";
import { type ColumnBatch, type ColumnData, columnKindOf } from "../../../core/plan/column-batch.js";
import type { DataType, StructType } from "../../../core/plan/data-type.js";
import { MATRIX_STORAGE, VECTOR_STORAGE } from "../../../core/plan/type-traits.js";
import { vectorColumnOf } from "../../../core/values/column-values.js";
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
import { DenseVector, SparseVector, type Vector } from "../../../core/values/vector.js";

type Data = Batch<unknown>;
type Reader = (row: number) => unknown;

/** The batches of an Arrow stream whose columns are of these types. */
export function readArrow(bytes: Uint8Array, types: readonly DataType[], exact: boolean): ColumnBatch[] {
  // A copy, since typed arrays need their memory aligned.
  const { children } = tableFromIPC(new Uint8Array(bytes), { useBigInt: true, useDecimalInt: true });
  return (children[0]?.data ?? []).map(({ length }, batch) => ({
    length,
    columns: types.map((type, i) => readColumn(children[i].data[batch], type, exact)),
  }));
}

function readColumn(data: Data, type: DataType, exact: boolean): ColumnData {
  const kind = columnKindOf(type);
  const { length } = data;
  if (kind === "numbers") {
    const nulls =
      data.nullCount > 0 ? Uint8Array.from({ length }, (_, row) => Number(data.at(row) === null)) : undefined;
    const values = new Float64Array(length);
    if (data.nullCount < length) values.set((data.values as Float64Array).subarray(0, length));
    return { kind, values, nulls };
  }
  const at = readerOf(data, type, exact);
  const values = new Array<unknown>(length);
  for (let row = 0; row < length; row++) values[row] = at(row);
  return kind === "vectors" ? vectorColumnOf(values as (Vector | null)[]) : { kind, values };
}

function readerOf(data: Data, type: DataType, exact: boolean): Reader {
  if (data.nullCount >= data.length) return () => null;
  const valueAt = nonNullReader(data, type, exact);
  return data.nullCount > 0 ? (row) => (data.isValid(row) ? valueAt(row) : null) : valueAt;
}

function nonNullReader(data: Data, type: DataType, exact: boolean): Reader {
  const children = data.children as Data[];
  const fieldsOf = ({ fields }: StructType): ((row: number) => never[]) => {
    const readers = fields.map((field, i) => readerOf(children[i], field.dataType, exact));
    return (row) => readers.map((at) => at(row) as never);
  };
  const listOf = <Item>(at: (index: number) => Item): ((row: number) => Item[]) => {
    const offsets = data.offsets as Int32Array;
    return (row) => Array.from({ length: offsets[row + 1] - offsets[row] }, (_, i) => at(offsets[row] + i));
  };

  switch (type.kind) {
    case "long": {
      const { buffer, byteOffset } = data.values as BigInt64Array;
      const words = new Int32Array(buffer, byteOffset, 2 * data.length);
      return (row) => longValue(words, row);
    }
    case "decimal":
      return (row) => decimalValue(data.value(row) as bigint, type, exact);
    case "date":
      return (row) => dateOfDays((data.values as Int32Array)[row]);
    case "timestamp":
    case "timestamp_ntz":
      return (row) => timestampValue((data.values as BigInt64Array)[row], type, exact);
    case "interval":
      return (row) => intervalValue((data.values as BigInt64Array)[row], type, exact);
    case "string":
      return textReader(data);
    case "binary":
      return (row) => new Uint8Array(data.value(row) as Uint8Array);
    case "array":
      return listOf(readerOf(children[0], type.elementType, exact));
    case "map": {
      const [keys, values] = children[0].children as Data[];
      const key = readerOf(keys, type.keyType, exact);
      const value = readerOf(values, type.valueType, exact);
      const entries = listOf((index) => [key(index), value(index)] as const);
      return (row) => mapValue(entries(row), type);
    }
    case "struct": {
      const fields = fieldsOf(type);
      const makeRow = rowMaker(type.names);
      return (row) => makeRow(fields(row));
    }
    case "vector": {
      const fields = fieldsOf(VECTOR_STORAGE);
      return (row) => {
        const [isDense, size, indices, values] = fields(row);
        return isDense ? new DenseVector(values) : new SparseVector(size, indices, values);
      };
    }
    case "matrix": {
      const fields = fieldsOf(MATRIX_STORAGE);
      return (row) => matrixValue(fields(row));
    }
    case "void":
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "float":
    case "double":
      return (row) => data.value(row);
  }
}

function textReader(data: Data): Reader {
  const { buffer, byteOffset, byteLength } = data.values as Uint8Array;
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  const offsets = data.offsets as Int32Array;
  // Slicing one string is several times as fast as decoding each value.
  const ascii = isAscii(bytes) ? bytes.toString("latin1") : undefined;
  return (row) => {
    const start = Number(offsets[row]);
    const end = Number(offsets[row + 1]);
    return ascii === undefined ? bytes.toString("utf8", start, end) : ascii.slice(start, end);
  };
}
