import type { ColumnData, NumberColumn, VectorColumn } from "../../plan/column-batch.js";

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
    if (isSparse ?? 1.5 * (this.#used - start + 1) < size) {
      this.#sparse[this.#rows] = 1;
    } else if (this.#used - start < size) {
      this.#reserve(start + size);
      const [values, indices] = [this.#values, this.#indices];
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
    const [values, indices] = [new Float64Array(2 * count), new Int32Array(2 * count)];
    values.set(this.#values);
    indices.set(this.#indices);
    this.#values = values;
    this.#indices = indices;
  }
}

/** The slots of dense rows, by their size. They are the same for every batch, and nothing writes to them. */
const denseSlots = new Map<number, Int32Array>();

/** Columns of numbers as vectors, in the usual case: none is missing, and no row has so many zeros as to be sparse. */
export function denseRows(columns: readonly ColumnData[], length: number): VectorColumn | undefined {
  const size = columns.length;
  if (size === 0 || !columns.every((column) => column.kind === "numbers" && !column.nulls)) return undefined;
  const [values, filled] = [new Float64Array(size * length), new Int32Array(length)];
  for (let slot = 0; slot < size; slot++) {
    const source = (columns[slot] as NumberColumn).values;
    for (let row = 0; row < length; row++) {
      // Adding 0 turns -0 into 0, as leaving it out would.
      const value = source[row] + 0;
      if (Number.isNaN(value)) return undefined;
      values[row * size + slot] = value;
      filled[row] += +(value !== 0);
    }
  }
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (1.5 * (filled[row] + 1) < size) return undefined;
    offsets[row + 1] = (row + 1) * size;
  }
  if ((denseSlots.get(size)?.length ?? -1) < values.length)
    denseSlots.set(
      size,
      Int32Array.from(values, (_, i) => i % size),
    );
  return {
    kind: "vectors",
    offsets,
    values,
    indices: denseSlots.get(size) as Int32Array,
    sizes: filled.fill(size),
    sparse: new Uint8Array(length),
  };
}
