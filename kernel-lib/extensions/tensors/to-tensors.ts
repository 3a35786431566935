import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { ColumnOrName } from "../../frame/column/column.js";
import type { Frame } from "../../frame/frame.js";
import { batchesOf } from "../../frame/verbs/actions.js";
import { select } from "../../frame/verbs/columns.js";
import type { DatasetOptions } from "./dataset-options.js";
import { chooseDevice } from "./devices.js";
import { Packer } from "./packer.js";
import { type Tensor, type Tf, tfjs } from "./tfjs.js";

/** 4 GiB of float32. */
const MAX_VALUES = 2 ** 30;

/** Tensors go on the back end that the user has chosen, or else on the best. */
async function tfjsWithBackend(): Promise<Tf> {
  const tf = tfjs();
  if (!tf.getBackend()) (await chooseDevice("auto")).select();
  return tf;
}

function concatenate(parts: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    all.set(part, offset);
    offset += part.length;
  }
  return all;
}

export async function toTensor(frame: Frame, columns: ColumnOrName | readonly ColumnOrName[] = "*"): Promise<Tensor> {
  const packer = new Packer(select(frame, [columns].flat()));
  const parts: Float32Array[] = [];
  let rowCount = 0;
  for await (const batch of batchesOf(packer.rows)) {
    parts.push(packer.pack(batch));
    rowCount += batch.length;
    if (rowCount * packer.widthOf() > MAX_VALUES) {
      throw invalidArgument(
        `A tensor can hold ${MAX_VALUES} values, and these rows have more. Use df.toDataset for batches.`,
      );
    }
  }
  const { output } = packer.rows.plan;
  const namesOneColumn = !Array.isArray(columns) && columns !== "*" && output.length === 1;
  const isOneDimensional = namesOneColumn && output[0].type.kind !== "vector";
  const tf = await tfjsWithBackend();
  return tf.tensor(concatenate(parts), isOneDimensional ? [rowCount] : [rowCount, packer.widthOf()]);
}

/** The packed values of `batchSize` rows at a time, and then of the rows that are left. */
async function* packedBatches(packer: Packer, batchSize: number): AsyncGenerator<Float32Array> {
  let waiting: Float32Array = new Float32Array();
  for await (const batch of batchesOf(packer.rows)) {
    waiting = concatenate([waiting, packer.pack(batch)]);
    const size = batchSize * packer.widthOf();
    while (waiting.length >= size) {
      yield waiting.slice(0, size);
      waiting = waiting.subarray(size);
    }
  }
  if (waiting.length > 0) yield waiting.slice();
}

export async function toDataset(frame: Frame, options: DatasetOptions): Promise<unknown> {
  const { features, label, batchSize = 32 } = checkOptions(options ?? {}, ["features", "label", "batchSize"]);
  if (features === undefined) {
    throw invalidArgument('toDataset needs its columns, as in { features: ["Size", "Age"], label: "Price" }.');
  }
  if (!Number.isInteger(batchSize) || batchSize < 1) {
    throw invalidArgument(`batchSize is a whole number from 1, not ${batchSize}.`);
  }
  const featureCount = select(frame, [features].flat()).plan.output.length;
  const packer = new Packer(select(frame, [features, label ?? []].flat()));
  const tf = await tfjsWithBackend();

  function tensorsOf(values: Float32Array): { xs: Tensor; ys?: Tensor } {
    const width = packer.widthOf();
    const all = tf.tensor2d(values, [values.length / width, width]);
    if (label === undefined) return { xs: all };
    const featureWidth = packer.widthOf(featureCount);
    return { xs: tf.slice(all, [0, 0], [-1, featureWidth]), ys: tf.slice(all, [0, featureWidth]) };
  }
  async function* batches(): AsyncGenerator<object> {
    for await (const values of packedBatches(packer, batchSize)) yield tf.tidy(() => tensorsOf(values));
  }
  return tf.data.generator(batches as never);
}
