import type { DataFrame } from "../../dataframe/data-frame.js";
import { batchesOf } from "../../dataframe/extension.js";
import type { NumberColumn } from "../../plan/column-batch.js";
import { checkedNumbers, noRows } from "../data/read-training.js";
import { numberInput, type Reporter } from "../data/stage-columns.js";

/** Running totals of errors, in flat memory. */
export class RegressionMetrics {
  count = 0;
  totalWeight = 0;
  squaredError = 0;
  absoluteError = 0;
  /** The smallest and largest residual, each times the root of its weight. */
  leastResidual = Number.POSITIVE_INFINITY;
  mostResidual = Number.NEGATIVE_INFINITY;
  #squaredWeight = 0;
  #labelMean = 0;
  #labelSpread = 0;
  #predictionMean = 0;
  #predictionSpread = 0;

  add(label: number, prediction: number, weight: number): void {
    const residual = label - prediction;
    this.count++;
    this.leastResidual = Math.min(this.leastResidual, residual * Math.sqrt(weight));
    this.mostResidual = Math.max(this.mostResidual, residual * Math.sqrt(weight));
    if (weight === 0) return;
    this.totalWeight += weight;
    this.#squaredWeight += weight * weight;
    this.squaredError += weight * residual * residual;
    this.absoluteError += weight * Math.abs(residual);

    const labelStep = label - this.#labelMean;
    this.#labelMean += (labelStep * weight) / this.totalWeight;
    this.#labelSpread += weight * labelStep * (label - this.#labelMean);
    const predictionStep = prediction - this.#predictionMean;
    this.#predictionMean += (predictionStep * weight) / this.totalWeight;
    this.#predictionSpread += weight * predictionStep * (prediction - this.#predictionMean);
  }

  get mse(): number {
    return this.squaredError / this.totalWeight;
  }

  get mae(): number {
    return this.absoluteError / this.totalWeight;
  }

  /** The mean square of the predictions about the labels' mean. */
  get explainedVariance(): number {
    return this.#predictionSpread / this.totalWeight + (this.#predictionMean - this.#labelMean) ** 2;
  }

  r2(throughOrigin: boolean): number {
    const { totalWeight, squaredError } = this;
    if (throughOrigin) return 1 - squaredError / (this.#labelSpread + totalWeight * this.#labelMean ** 2);
    // Spark multiplies the unbiased variance by the total weight less 1. Without weights the two cancel.
    const variance = this.#labelSpread / (totalWeight - this.#squaredWeight / totalWeight) || 0;
    return 1 - squaredError / (variance * (totalWeight - 1));
  }
}

export async function measure(
  stage: Reporter,
  df: DataFrame,
  label: string,
  prediction: string,
  weight: string | undefined,
): Promise<RegressionMetrics> {
  const names = weight === undefined ? [label, prediction] : [label, prediction, weight];
  const roles = ["label", "prediction", "weight"] as const;
  const metrics = new RegressionMetrics();
  for await (const { columns, length } of batchesOf(
    df.select(names.map((name) => numberInput(stage, df, name).column)),
  )) {
    const [labels, predictions, weights] = columns.map((column, i) =>
      checkedNumbers(stage, names[i], column as NumberColumn, roles[i]),
    );
    for (let row = 0; row < length; row++) metrics.add(labels[row], predictions[row], weights ? weights[row] : 1);
  }
  if (metrics.count === 0) throw noRows(stage, label);
  return metrics;
}
