import { Random } from "../numerics/random.js";
import type { KMeansJob } from "./lloyd.js";
import type { Points } from "./points.js";
import { squaredDistance } from "./points.js";

/** Greedy k-means++: each centre is the best of a few points, drawn by their squared distance from the centres so far. */
export function startingCentres({ points, k, seed, startsAtRandom }: KMeansJob): Float64Array {
  const { values, size, count, weights } = points;
  const [random, chances] = [new Random(seed), new Float64Array(count)];
  const chosen: number[] = [];
  let [distances, best, tried] = [0, 1, 2].map(() => new Float64Array(count).fill(Number.POSITIVE_INFINITY));

  while (chosen.length < k) {
    const isEven = startsAtRandom || chosen.length === 0;
    const total = fillChances(chances, distances, weights, isEven);
    if (total === 0) break;

    let [choice, least] = [0, Number.POSITIVE_INFINITY];
    for (let tries = isEven ? 1 : 2 + Math.floor(Math.log(k)); tries > 0; tries--) {
      const row = draw(chances, random.next() * total);
      const cost = fillDistances(tried, distances, points, row);
      if (cost <= least) [choice, least, best, tried] = [row, cost, tried, best];
    }
    chosen.push(choice);
    [distances, best] = [best, distances];
  }
  return new Float64Array(chosen.flatMap((row) => [...values.subarray(row * size, (row + 1) * size)]));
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
function fillDistances(
  nearer: Float64Array,
  distances: Float64Array,
  { values, size, weights }: Points,
  centre: number,
): number {
  let cost = 0;
  for (let row = 0; row < nearer.length; row++) {
    nearer[row] = Math.min(distances[row], squaredDistance(values, row * size, values, centre * size, size));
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
