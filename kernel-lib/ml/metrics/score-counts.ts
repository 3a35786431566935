type Point = [x: number, y: number];

export const USUAL_BINS = 1000;

/** The weight of positive and of negative rows at each score, from which the curves of a binary classifier come. */
export class ScoreCounts {
  readonly #byScore = new Map<number, [positive: number, negative: number]>();

  add(score: number, label: number, weight: number): void {
    const counts = this.#byScore.get(score) ?? [0, 0];
    counts[label > 0.5 ? 0 : 1] += weight;
    this.#byScore.set(score, counts);
  }

  /** The false and the true positive rate at each threshold. */
  roc(bins = USUAL_BINS): Point[] {
    const above = this.#above(bins);
    const [positives, negatives] = above[above.length - 1];
    return [[0, 0], ...above.map(([hits, misses]): Point => [misses / negatives || 0, hits / positives || 0]), [1, 1]];
  }

  /** The recall and the precision at each threshold. */
  precisionByRecall(bins = USUAL_BINS): Point[] {
    const above = this.#above(bins);
    const [positives] = above[above.length - 1];
    const points = above.map(
      ([hits, misses]): Point => [hits / positives || 0, hits + misses === 0 ? 1 : hits / (hits + misses)],
    );
    return [[0, points[0][1]], ...points];
  }

  /** The running totals from the highest score down. As in Spark, neighbours are merged until about `bins` are left. */
  #above(bins: number): Point[] {
    const scores = Float64Array.from(this.#byScore.keys()).sort().reverse();
    const groupSize = bins > 0 ? Math.max(Math.floor(scores.length / bins), 1) : 1;
    const points: Point[] = [];
    let positives = 0;
    let negatives = 0;
    for (const [i, score] of scores.entries()) {
      const [positive, negative] = this.#byScore.get(score) as Point;
      positives += positive;
      negatives += negative;
      if ((i + 1) % groupSize === 0 || i === scores.length - 1) points.push([positives, negatives]);
    }
    return points;
  }
}

/** By the trapezoid rule. */
export function areaUnder(curve: readonly Point[]): number {
  return curve.slice(1).reduce((area, [x, y], i) => area + ((x - curve[i][0]) * (y + curve[i][1])) / 2, 0);
}
