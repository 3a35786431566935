import type { Tensor, Tf } from "../../extensions/tensors/tfjs.js";
import type { TrainingSet } from "../data/read-training.js";
import type { Random } from "../numerics/random.js";

/** Training rows as float32. The features lie row after row. */
export interface Examples {
  readonly features: Float32Array;
  readonly labels: Float32Array;
  readonly weights: Float64Array | undefined;
}

/** Some rows as tensors. `shares` is what each counts, and is 1 on average over all the rows. */
export interface MiniBatch {
  readonly x: Tensor;
  readonly y: Tensor;
  readonly shares: Tensor | undefined;
}

export function examplesOf({ columns, labels, weights, rowCount }: TrainingSet): Examples {
  const features = new Float32Array(rowCount * columns.length);
  for (const [i, column] of columns.entries()) {
    for (let row = 0; row < rowCount; row++) features[row * columns.length + i] = column[row];
  }
  return { features, labels: new Float32Array(labels), weights };
}

export function miniBatchOf(
  tf: Tf,
  { features, labels, weights }: Examples,
  rows: Int32Array,
  meanWeight: number,
): MiniBatch {
  const size = features.length / labels.length;
  const x = new Float32Array(rows.length * size);
  const y = new Float32Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    y[i] = labels[rows[i]];
    for (let j = 0; j < size; j++) x[i * size + j] = features[rows[i] * size + j];
  }
  const shares = weights && tf.tensor1d(Float32Array.from(rows, (row) => weights[row] / meanWeight));
  return { x: tf.tensor2d(x, [rows.length, size]), y: tf.tensor1d(y), shares };
}

export function shuffle(rows: Int32Array, random: Random): Int32Array {
  for (let i = rows.length - 1; i > 0; i--) {
    const j = Math.floor(random.next() * (i + 1));
    const row = rows[i];
    rows[i] = rows[j];
    rows[j] = row;
  }
  return rows;
}
