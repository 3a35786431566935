import { sumOf } from "../../numerics/arrays.js";
import { Random } from "../../numerics/random.js";

import { assignPoints } from "./assign-points.js";
import { type Points, pointAt } from "./points.js";

export interface StartJob {
  readonly points: Points;
  readonly k: number;
  readonly seed: number | bigint;
  readonly startsAtRandom: boolean;
}

/** Greedy k-means++: each centre is the best of a few points, drawn by their squared distance from the centres so far. */
export function startingCentres({ points, k, seed, startsAtRandom }: StartJob): Float64Array {
  const { count, weights } = points;
  const random = new Random(seed);
  const centresAt = (rows: number[]): Float64Array =>
    new Float64Array(rows.flatMap((row) => [...pointAt(points, row)]));
  if (startsAtRandom) {
    // Unless two draws give the same point, no distance is needed.
    const total = sumOf(weights);
    const rows = Array.from({ length: k }, () => draw(weights, random.next() * total));
    if (new Set(rows.map((row) => String(pointAt(points, row)))).size === k) return centresAt(rows);
  }
  const chances = new Float64Array(count);
  const chosen: number[] = [];
  // Each point's squared distance from its nearest centre: as it is, with the best candidate, and with the latest.
  let distances = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  let best = distances.slice();
  let tried = distances.slice();

  while (chosen.length < k) {
    const isEven = startsAtRandom || chosen.length === 0;
    const total = fillChances(chances, distances, weights, isEven);
    if (total === 0) break;

    let choice = 0;
    let least = Number.POSITIVE_INFINITY;
    const candidateCount = isEven ? 1 : 2 + Math.floor(Math.log(k));
    for (let candidate = 0; candidate < candidateCount; candidate++) {
      const row = draw(chances, random.next() * total);
      const cost = fillDistances(tried, distances, points, row);
      if (cost <= least) {
        choice = row;
        least = cost;
        [best, tried] = [tried, best];
      }
    }
    chosen.push(choice);
    [distances, best] = [best, distances];
  }
  return centresAt(chosen);
}

function fillChances(chances: Float64Array, distances: Float64Array, weights: Float64Array, isEven: boolean): number {
  let total = 0;
  for (let row = 0; row < chances.length; row++) {
    chances[row] = weights[row] * (isEven ? +(distances[row] > 0) : distances[row]);
    total += chances[row];
  }
  return total;
}

/** Each point's distance from its nearest centre, once `centre` is one too. It returns their cost. */
function fillDistances(nearer: Float64Array, distances: Float64Array, points: Points, centre: number): number {
  assignPoints({ points, centres: pointAt(points, centre), start: 0, end: points.count }, nearer);
  const { weights } = points;
  let cost = 0;
  for (let row = 0; row < nearer.length; row++) {
    nearer[row] = Math.min(distances[row], nearer[row]);
    cost += weights[row] * nearer[row];
  }
  return cost;
}

function draw(chances: Float64Array, target: number): number {
  let sum = 0;
  for (let row = 0; row < chances.length; row++) {
    sum += chances[row];
    if (sum > target) return row;
  }
  return chances.findLastIndex((chance) => chance > 0);
}
