import type { ColumnData, VectorColumn } from "../../core/plan/column-batch.js";

/** Builds a column of vectors, a row at a time. */
export class VectorBuilder {
  readonly #offsets: Int32Array;
  readonly #sizes: Int32Array;
  readonly #sparse: Uint8Array;
  #values: Float64Array;
  #indices: Int32Array;
  #rows = 0;
  #used = 0;

  constructor(rowCount: number) {
    this.#offsets = new Int32Array(rowCount + 1);
    this.#sizes = new Int32Array(rowCount);
    this.#sparse = new Uint8Array(rowCount);
    this.#values = new Float64Array(8 * rowCount + 8);
    this.#indices = new Int32Array(this.#values.length);
  }

  /** Sets a slot of the current row, after the slots set before it. Zeros are left out. */
  add(index: number, value: number): void {
    if (value === 0) return;
    if (this.#used === this.#values.length) this.#reserve(this.#used + 1);
    this.#indices[this.#used] = index;
    this.#values[this.#used++] = value;
  }

  /** Ends the row. Unless told, it is sparse where Spark finds that smaller. */
  end(size: number, isSparse?: boolean): void {
    const start = this.#offsets[this.#rows];
    // Spark's rule: a stored value takes 12 bytes in a sparse vector, and 8 in a dense one.
    const isSparseSmaller = 1.5 * (this.#used - start + 1) < size;
    if (isSparse ?? isSparseSmaller) {
      this.#sparse[this.#rows] = 1;
    } else if (this.#used - start < size) {
      this.#reserve(start + size);
      const values = this.#values;
      const indices = this.#indices;
      // From the back, so that no value is overwritten before it has moved.
      for (let slot = size - 1, from = this.#used - 1; slot >= 0; slot--) {
        values[start + slot] = from >= start && indices[from] === slot ? values[from--] : 0;
        indices[start + slot] = slot;
      }
      this.#used = start + size;
    }
    this.#sizes[this.#rows] = size;
    this.#offsets[++this.#rows] = this.#used;
  }

  /** A whole row, kept dense. */
  addDense(values: ArrayLike<number>): void {
    for (let i = 0; i < values.length; i++) this.add(i, values[i]);
    this.end(values.length, false);
  }

  build(): VectorColumn {
    return {
      kind: "vectors",
      offsets: this.#offsets,
      values: this.#values,
      indices: this.#indices,
      sizes: this.#sizes,
      sparse: this.#sparse,
    };
  }

  #reserve(count: number): void {
    if (count <= this.#values.length) return;
    const values = new Float64Array(2 * count);
    const indices = new Int32Array(2 * count);
    values.set(this.#values);
    indices.set(this.#indices);
    this.#values = values;
    this.#indices = indices;
  }
}

function hasNaN(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) return true;
  }
  return false;
}

function rowsOfSlots(slots: readonly Float64Array[], length: number): VectorColumn {
  const vectors = new VectorBuilder(length);
  for (let row = 0; row < length; row++) {
    for (let slot = 0; slot < slots.length; slot++) vectors.add(slot, slots[slot][row]);
    vectors.end(slots.length);
  }
  return vectors.build();
}

/** Columns of numbers as vectors, unless one has a missing value. Most models read only `slots`, which costs no copy. */
export function vectorsOfNumbers(columns: readonly ColumnData[], length: number): VectorColumn | undefined {
  const slots = columns.flatMap((it) => (it.kind === "numbers" && !it.nulls && !hasNaN(it.values) ? [it.values] : []));
  if (slots.length === 0 || slots.length < columns.length) return undefined;
  let built: VectorColumn | undefined;
  const rows = (): VectorColumn => {
    built ??= rowsOfSlots(slots, length);
    return built;
  };
  const vectors: VectorColumn = {
    kind: "vectors",
    get sizes() {
      return rows().sizes;
    },
    get offsets() {
      return rows().offsets;
    },
    get values() {
      return rows().values;
    },
    get indices() {
      return rows().indices;
    },
    get sparse() {
      return rows().sparse;
    },
  };
  // Not enumerable, so that a copy with other values does not keep these.
  return Object.defineProperty(vectors, "slots", { value: slots });
}
