import type { DataFrame } from "../../api/data-frame.js";
import type { Reporter } from "../data/stage-columns.js";
import { forEachScored } from "./scored-rows.js";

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
  const metrics = new RegressionMetrics();
  await forEachScored(stage, df, { label, score: prediction, weight }, (actual, predicted, share) =>
    metrics.add(actual, predicted, share),
  );
  return metrics;
}
