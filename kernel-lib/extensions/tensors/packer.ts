import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import type { ColumnBatch, NumberColumn, VectorColumn } from "../../core/plan/column-batch.js";
import { type DataType, DOUBLE } from "../../core/plan/data-type.js";
import { isIntegral, isNumeric } from "../../core/plan/type-traits.js";
import type { Column } from "../../frame/column/column.js";
import type { Frame } from "../../frame/frame.js";
import type { Session } from "../../frame/session/session.js";
import { select } from "../../frame/verbs/columns.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { notify } from "../../runtime/display/notice.js";

/** The names of the columns whose rounding each session has been warned of. */
const warned = new WeakMap<Session, Set<string>>();

const fitsTensor = (type: DataType): boolean => isNumeric(type) || type.kind === "boolean" || type.kind === "vector";

const isWholeNumber = (type: DataType): boolean => isIntegral(type) || (type.kind === "decimal" && type.scale === 0);

function asDoubleOrVector(frame: Frame, attribute: Attribute): Column {
  const column = columnFor(frame, attribute);
  return attribute.type.kind === "vector" ? column : column.cast(DOUBLE).alias(attribute.name);
}

/** Lays some columns' batches out as float32, row after row. A vector takes as many places as it has values. */
export class Packer {
  /** The frame whose batches `pack` takes. */
  readonly rows: Frame;
  readonly #attributes: readonly Attribute[];
  /** The places that each column takes. The first batch tells a vector's. */
  #widths: number[] | undefined;

  constructor(frame: Frame) {
    const { output } = frame.plan;
    if (output.length === 0) throw invalidArgument("A tensor needs at least one column.");
    const unfit = output.find(({ type }) => !fitsTensor(type));
    if (unfit) {
      throw invalidArgument(
        `A tensor holds numbers, but column \`${unfit.name}\` is ${unfit.type.sql}.\nLeave it out, or turn it into numbers with a cast or a StringIndexer.`,
      );
    }
    const columns = output.map((attribute) => asDoubleOrVector(frame, attribute));
    this.rows = select(frame, columns);
    this.#attributes = output;
  }

  /** How many places the first `count` columns take. */
  widthOf(count: number = this.#attributes.length): number {
    const widths = this.#widths ?? this.#attributes.map(() => 1);
    return widths.slice(0, count).reduce((sum, width) => sum + width, 0);
  }

  pack({ columns, length }: ColumnBatch): Float32Array {
    this.#widths ??= columns.map((column) => (column.kind === "vectors" ? column.sizes[0] : 1));
    const width = this.widthOf();
    const packed = new Float32Array(length * width);
    for (const [i, column] of (columns as (NumberColumn | VectorColumn)[]).entries()) {
      const { name, type } = this.#attributes[i];
      const first = this.widthOf(i);
      if (column.kind === "numbers") {
        const { values, nulls } = column;
        for (let row = 0; row < length; row++) packed[row * width + first] = nulls?.[row] ? Number.NaN : values[row];
        if (isWholeNumber(type)) this.#warnOfRounding(name, column);
      } else {
        checkVectors(name, column, this.#widths[i]);
        const { values, offsets, indices } = column;
        for (let row = 0; row < length; row++) {
          const start = row * width + first;
          for (let at = offsets[row]; at < offsets[row + 1]; at++) packed[start + indices[at]] = values[at];
        }
      }
    }
    return packed;
  }

  #warnOfRounding(name: string, { values, nulls }: NumberColumn): void {
    const names = warned.get(this.rows.sparkSession) ?? new Set();
    if (names.has(name)) return;
    const rounded = values.find((value, row) => Math.fround(value) !== value && !nulls?.[row]);
    if (rounded === undefined) return;
    warned.set(this.rows.sparkSession, names.add(name));
    notify({
      level: "warning",
      message: `Tensors hold float32, which turns ${rounded} in column \`${name}\` into ${Math.fround(rounded)}. Keep ids out of tensors, and scale large amounts first.`,
    });
  }
}

function checkVectors(name: string, { nulls, sizes }: VectorColumn, expectedSize: number): void {
  if (nulls || sizes.some((size) => size !== expectedSize)) {
    throw invalidArgument(`The vectors in column \`${name}\` must all be there, and of one size, to make a tensor.`);
  }
}
