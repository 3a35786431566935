import { sumOf } from "../numerics/arrays.js";
import { momentsOf } from "../numerics/moments.js";
import { sharedDoubles, type TrainingSet } from "./read-training.js";

/** Features on one scale, row after row, on memory that threads can share. */
export interface Standardized {
  readonly values: Float64Array;
  /** What was taken from each feature, and what it was then multiplied by: 0 for a constant one. */
  readonly shifts: number[];
  readonly factors: number[];
}

/** With `isSample`, by the sample's deviation, as Spark's logistic regression has it. Its linear one uses the population's. */
export function standardize(
  { columns, weights, rowCount }: TrainingSet,
  centres: boolean,
  isSample: boolean,
): Standardized {
  const total = weights ? sumOf(weights) : rowCount;
  const squares = weights ? sumOf(weights.map((weight) => weight * weight)) : rowCount;
  const correction = isSample ? total / (total - squares / total) : 1;
  const values = sharedDoubles(rowCount * columns.length);
  const shifts: number[] = [];
  const factors: number[] = [];
  for (const [i, column] of columns.entries()) {
    const { means, covariances } = momentsOf([column], weights);
    const shift = centres ? means[0] : 0;
    const factor = covariances[0][0] > 0 ? 1 / Math.sqrt(covariances[0][0] * correction) : 0;
    for (let row = 0; row < rowCount; row++) values[row * columns.length + i] = (column[row] - shift) * factor;
    shifts.push(shift);
    factors.push(factor);
  }
  return { values, shifts, factors };
}
