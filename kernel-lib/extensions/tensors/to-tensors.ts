import type { DataFrame } from "../../api/data-frame.js";
import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { ColumnBatch, NumberColumn, VectorColumn } from "../../core/plan/column-batch.js";
import { DOUBLE } from "../../core/plan/data-type.js";
import { isIntegral, isNumeric } from "../../core/plan/type-traits.js";
import type { ColumnOrName } from "../../frame/column/column.js";
import { batchesOf } from "../../frame/verbs/actions.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { notify } from "../../runtime/display/notice.js";
import type { DatasetOptions } from "./dataset-options.js";
import { chooseDevice } from "./devices.js";
import { type Tensor, type Tf, tfjs } from "./tfjs.js";

/** 4 GiB of float32. */
const MAX_VALUES = 2 ** 30;

const warned = new WeakMap<object, Set<string>>();

/** Lays some columns' batches out as float32, row after row. A vector takes as many places as it has values. */
class Packer {
  readonly rows: DataFrame;
  #widths: number[] | undefined;
  readonly #wholeNumbers: boolean[];

  constructor(df: DataFrame) {
    const { output } = df.plan;
    if (output.length === 0) throw invalidArgument("A tensor needs at least one column.");
    const odd = output.find(({ type }) => !isNumeric(type) && type.kind !== "boolean" && type.kind !== "vector");
    if (odd)
      throw invalidArgument(
        `A tensor holds numbers, but column \`${odd.name}\` is ${odd.type.sql}.\nLeave it out, or turn it into numbers with a cast or a StringIndexer.`,
      );
    this.rows = df.select(
      output.map((it) =>
        it.type.kind === "vector" ? columnFor(df, it) : columnFor(df, it).cast(DOUBLE).alias(it.name),
      ),
    );
    this.#wholeNumbers = output.map(({ type }) => isIntegral(type) || (type.kind === "decimal" && type.scale === 0));
  }

  /** How many places the first `count` columns take. */
  widthOf(count: number = this.#wholeNumbers.length): number {
    return (this.#widths ?? this.#wholeNumbers.map(() => 1)).slice(0, count).reduce((sum, width) => sum + width, 0);
  }

  pack({ columns, length }: ColumnBatch): Float32Array {
    this.#widths ??= columns.map((it) => (it.kind === "vectors" ? it.sizes[0] : 1));
    const width = this.widthOf();
    const packed = new Float32Array(length * this.widthOf());
    for (const [i, column] of (columns as (NumberColumn | VectorColumn)[]).entries()) {
      const { values, nulls } = column;
      const first = this.widthOf(i);
      if (column.kind === "numbers") {
        for (let row = 0; row < length; row++) packed[row * width + first] = nulls?.[row] ? Number.NaN : values[row];
        if (this.#wholeNumbers[i]) this.#checkExact(this.rows.columns[i], column);
        continue;
      }
      if (nulls || column.sizes.some((size) => size !== this.#widths?.[i]))
        throw invalidArgument(
          `The vectors in column \`${this.rows.columns[i]}\` must all be there, and of one size, to make a tensor.`,
        );
      const { offsets, indices } = column;
      for (let row = 0; row < length; row++)
        for (let at = offsets[row]; at < offsets[row + 1]; at++) packed[row * width + first + indices[at]] = values[at];
    }
    return packed;
  }

  #checkExact(name: string, { values, nulls }: NumberColumn): void {
    const names = warned.get(this.rows.sparkSession) ?? new Set();
    const changed = names.has(name)
      ? undefined
      : values.find((value, row) => Math.fround(value) !== value && !nulls?.[row]);
    if (changed === undefined) return;
    warned.set(this.rows.sparkSession, names.add(name));
    notify({
      level: "warning",
      message: `Tensors hold float32, which turns ${changed} in column \`${name}\` into ${Math.fround(changed)}. Keep ids out of tensors, and scale large amounts first.`,
    });
  }
}

/** Tensors go on the back end that the user has chosen, or else on the best. */
async function ready(tf: Tf): Promise<Tf> {
  if (!tf.getBackend()) (await chooseDevice("auto")).select();
  return tf;
}

function joined(parts: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => {
    all.set(part, at);
    return at + part.length;
  }, 0);
  return all;
}

export async function toTensor(df: DataFrame, columns: ColumnOrName | readonly ColumnOrName[] = "*"): Promise<Tensor> {
  const packer = new Packer(df.select([columns].flat()));
  const parts = [] as Float32Array[];
  let count = 0;
  for await (const batch of batchesOf(packer.rows)) {
    parts.push(packer.pack(batch));
    count += batch.length;
    if (count * packer.widthOf() > MAX_VALUES)
      throw invalidArgument(
        `A tensor can hold ${MAX_VALUES} values, and these rows have more. Use df.toDataset for batches.`,
      );
  }
  const isFlat =
    !Array.isArray(columns) &&
    columns !== "*" &&
    packer.rows.schema.length === 1 &&
    packer.rows.dtypes[0][1] !== "vector";
  return (await ready(tfjs())).tensor(joined(parts), isFlat ? [count] : [count, packer.widthOf()]);
}

export async function toDataset(df: DataFrame, options: DatasetOptions): Promise<unknown> {
  const { features, label, batchSize = 32 } = checkOptions(options ?? {}, ["features", "label", "batchSize"]);
  if (features === undefined)
    throw invalidArgument('toDataset needs its columns, as in { features: ["Size", "Age"], label: "Price" }.');
  if (!Number.isInteger(batchSize) || batchSize < 1)
    throw invalidArgument(`batchSize is a whole number from 1, not ${batchSize}.`);
  const inputCount = df.select([features].flat()).columns.length;
  const packer = new Packer(df.select([features, label ?? []].flat()));
  const tf = await ready(tfjs());

  const tensorsOf = (values: Float32Array): object => {
    const width = packer.widthOf();
    const inputs = packer.widthOf(inputCount);
    return tf.tidy(() => {
      const all = tf.tensor2d(values, [values.length / width, width]);
      return label === undefined
        ? { xs: all }
        : { xs: tf.slice(all, [0, 0], [-1, inputs]), ys: tf.slice(all, [0, inputs]) };
    });
  };
  async function* batches(): AsyncGenerator<object> {
    let waiting: Float32Array = new Float32Array();
    for await (const batch of batchesOf(packer.rows)) {
      waiting = joined([waiting, packer.pack(batch)]);
      for (const size = batchSize * packer.widthOf(); waiting.length >= size; waiting = waiting.subarray(size))
        yield tensorsOf(waiting.slice(0, size));
    }
    if (waiting.length > 0) yield tensorsOf(waiting.slice());
  }
  return tf.data.generator(batches as never);
}
