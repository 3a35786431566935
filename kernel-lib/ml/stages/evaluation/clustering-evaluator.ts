import type { DataFrame } from "../../../api/data-frame.js";
import { DISTANCE_MEASURE, pointsOf } from "../../algorithms/k-means/points.js";
import { evaluator } from "../../base/define.js";
import { readTraining } from "../../data/read-training.js";
import { type Choice, param } from "../../params/param-spec.js";
import { FEATURES, type FeatureParams } from "../../params/shared-params.js";

export interface ClusteringEvaluatorParams extends FeatureParams {
  /** "silhouette", the only one. */
  metricName: Choice<"silhouette">;
  /** "squaredEuclidean" (the default) or "cosine". */
  distanceMeasure: string;
}

/** What is needed to find any point's mean squared distance to a cluster's points. */
interface Cluster {
  weight: number;
  squaredNorms: number;
  sum: Float64Array;
}

/**
 * The silhouette of a clustering: near 1 for tight clusters that lie far apart, and 0 or less where they overlap.
 *
 * @example
 * const silhouette = await new ClusteringEvaluator().evaluate(model.transform(df));
 */
export class ClusteringEvaluator extends evaluator<ClusteringEvaluatorParams>("evaluation.ClusteringEvaluator", {
  ...FEATURES,
  metricName: param.choice("silhouette"),
  distanceMeasure: param.choice("squaredEuclidean", DISTANCE_MEASURE.cosine),
}) {
  isLargerBetter(): boolean {
    return true;
  }

  protected async _evaluate(df: DataFrame): Promise<number> {
    const data = await readTraining(this, df, {
      features: this.getFeaturesCol(),
      label: this.getPredictionCol(),
      weight: this.optionalColumn("weightCol"),
    });
    // Between unit vectors the squared distance is twice the cosine distance, and a silhouette has no scale.
    const { columns, weights, count } = pointsOf(this, data, this.getDistanceMeasure());
    const size = columns.length;
    const squaredNorms = new Float64Array(count);
    const byLabel = new Map<number, Cluster>();
    for (let row = 0; row < count; row++) {
      const cluster = byLabel.get(data.labels[row]) ?? { weight: 0, squaredNorms: 0, sum: new Float64Array(size) };
      byLabel.set(data.labels[row], cluster);
      for (let i = 0; i < size; i++) {
        squaredNorms[row] += columns[i][row] ** 2;
        cluster.sum[i] += weights[row] * columns[i][row];
      }
      cluster.weight += weights[row];
      cluster.squaredNorms += weights[row] * squaredNorms[row];
    }
    const clusters = [...byLabel.values()].filter(({ weight }) => weight > 0);
    if (clusters.length < 2) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `needs at least two clusters in column \`${this.getPredictionCol()}\`, but found one.`,
      );
    }

    let total = 0;
    for (let row = 0; row < count; row++) {
      const own = byLabel.get(data.labels[row]) as Cluster;
      if (own.weight === weights[row] || weights[row] === 0) continue;
      let inside = 0;
      let outside = Number.POSITIVE_INFINITY;
      for (const cluster of clusters) {
        let product = 0;
        for (let i = 0; i < size; i++) product += columns[i][row] * cluster.sum[i];
        const distance = squaredNorms[row] + (cluster.squaredNorms - 2 * product) / cluster.weight;
        if (cluster === own) inside = (distance * own.weight) / (own.weight - weights[row]);
        else outside = Math.min(outside, distance);
      }
      if (inside !== outside) total += (weights[row] * (outside - inside)) / Math.max(inside, outside);
    }
    return total / clusters.reduce((sum, { weight }) => sum + weight, 0);
  }
}
