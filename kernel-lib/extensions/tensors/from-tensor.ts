import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { newAttribute } from "../../core/plan/attribute.js";
import type { ColumnBatch, ColumnData } from "../../core/plan/column-batch.js";
import { BOOLEAN, type DataType, FLOAT, INTEGER, STRING } from "../../core/plan/data-type.js";
import { node } from "../../core/plan/nodes.js";
import type { LocalPlan } from "../../core/plan/plan.js";

/** A tensor of TensorFlow.js. */
export interface TensorLike {
  readonly shape: readonly number[];
  readonly dtype: string;
  readonly isDisposed: boolean;
  data(): Promise<ArrayLike<unknown>>;
}

const TYPES: Record<string, DataType> = { float32: FLOAT, int32: INTEGER, bool: BOOLEAN, string: STRING };

export function isTensor(value: unknown): value is TensorLike {
  return typeof value === "object" && value !== null && "dataId" in value && "shape" in value && "dtype" in value;
}

/** A tensor's rows. It is read at once, so it may be disposed of as soon as this returns. */
export function tensorPlan(tensor: TensorLike, names: readonly string[] = []): LocalPlan {
  const { shape, dtype } = tensor;
  if (tensor.isDisposed) throw invalidArgument("That tensor has been disposed of.");
  if (shape.length < 1 || shape.length > 2 || !Object.hasOwn(TYPES, dtype)) {
    throw invalidArgument(
      `A DataFrame is made from a real tensor of one or two dimensions, not from ${dtype} of shape [${shape}]. Reshape it first.`,
    );
  }
  const [length, width = 1] = shape;
  if (names.length > width) throw invalidArgument(`${names.length} names were given for a tensor of ${width} columns.`);

  function columnOf(cells: ArrayLike<unknown>, column: number): ColumnData {
    if (dtype === "bool" || dtype === "string") {
      const values = Array.from({ length }, (_, row) => cells[row * width + column]);
      return { kind: "values", values: dtype === "bool" ? values.map(Boolean) : values };
    }
    const values = new Float64Array(length);
    for (let row = 0; row < length; row++) values[row] = cells[row * width + column] as number;
    return { kind: "numbers", values };
  }
  const output = Array.from({ length: width }, (_, i) => newAttribute(names[i] ?? `_${i + 1}`, TYPES[dtype], false));
  const batch = tensor
    .data()
    .then((cells): ColumnBatch => ({ length, columns: output.map((_, i) => columnOf(cells, i)) }));
  // A failure shows at the first action.
  batch.catch(() => undefined);
  async function* read(): AsyncGenerator<ColumnBatch> {
    yield await batch;
  }
  return node({ kind: "local", output, read, upstream: [] });
}
