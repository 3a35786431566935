import type { DataFrame } from "../../api/data-frame.js";
import type { VectorColumn } from "../../core/plan/column-batch.js";
import { batchesOf } from "../../frame/verbs/actions.js";
import { noRows } from "./read-training.js";
import { type Reporter, vectorInput } from "./stage-columns.js";
import { checkedVectors } from "./vector-rows.js";

/**
 * Each slot's figures over a vector column. `deviation` is the sample standard deviation. `min` and `max` leave NaN out, so
 * as in Spark a slot that is always NaN has a `min` of `Number.MAX_VALUE` and a `max` of `-Number.MAX_VALUE`.
 */
export type ColumnStatistics = Record<"mean" | "deviation" | "min" | "max", number[]>;

/** Welford's running totals of a slot's values that are not zero. `squares` is about their mean. */
type Totals = Record<"count" | "mean" | "squares" | "min" | "max", number>;

function deviationOf({ mean, count, squares }: Totals, rowCount: number): number {
  if (rowCount <= 1) return 0;
  const withZeros = squares + (mean * mean * count * (rowCount - count)) / rowCount;
  return Math.sqrt(Math.max(withZeros / (rowCount - 1), 0));
}

/**
 * One pass, in flat memory. As in Spark, it runs over the values that are not zero and merges the zeros in at the end:
 * a scaled value can lie exactly on a tree's threshold, so the last digit matters.
 */
export async function columnStatistics(stage: Reporter, df: DataFrame, name: string): Promise<ColumnStatistics> {
  let slots: Totals[] | undefined;
  let rowCount = 0;
  for await (const { columns, length } of batchesOf(df.select(vectorInput(stage, df, name).column))) {
    const [size] = (columns[0] as VectorColumn).sizes;
    slots ??= Array.from({ length: size }, () => ({
      count: 0,
      mean: 0,
      squares: 0,
      min: Number.MAX_VALUE,
      max: -Number.MAX_VALUE,
    }));
    const { values, indices, offsets } = checkedVectors(stage, name, columns[0], slots.length);
    for (let at = 0; at < offsets[length]; at++) {
      const value = values[at];
      const slot = slots[indices[at]];
      if (value === 0) continue;
      const step = value - slot.mean;
      slot.mean += step / ++slot.count;
      slot.squares += (value - slot.mean) * step;
      // NaN passes neither test, so the extremes leave it out.
      if (value < slot.min) slot.min = value;
      if (value > slot.max) slot.max = value;
    }
    rowCount += length;
  }
  if (!slots) throw noRows(stage, name);
  return {
    mean: slots.map(({ mean, count }) => mean * (count / rowCount)),
    deviation: slots.map((totals) => deviationOf(totals, rowCount)),
    min: slots.map(({ min, count }) => (count < rowCount ? Math.min(min, 0) : min)),
    max: slots.map(({ max, count }) => (count < rowCount ? Math.max(max, 0) : max)),
  };
}
