import { Random } from "../numerics/random.js";
import { nearestCentre, normalize, type Points, squaredDistance } from "./points.js";

export interface KMeansJob {
  readonly points: Points;
  readonly k: number;
  readonly maxIter: number;
  readonly tol: number;
  readonly seed: number | bigint;
  readonly startsAtRandom: boolean;
  readonly isCosine: boolean;
}

export interface Clusters {
  /** Fewer than k when there are fewer different points. */
  readonly centres: Float64Array;
  readonly sizes: number[];
  readonly cost: number;
  readonly iterations: number;
}

/** Lloyd's algorithm: give each point to its nearest centre, move each centre to its points' mean, and repeat. */
export function findClusters(job: KMeansJob): Clusters {
  const { values, size, count, weights } = job.points;
  const centres = startingCentres(job);
  const k = centres.length / size;
  let iterations = 0;
  for (let hasMoved = true; ; iterations++) {
    const [sums, totals, sizes] = [new Float64Array(centres.length), new Float64Array(k), new Array<number>(k).fill(0)];
    let cost = 0;
    for (let row = 0; row < count; row++) {
      const centre = nearestCentre(values, row * size, centres, size);
      for (let i = 0; i < size; i++) sums[centre * size + i] += weights[row] * values[row * size + i];
      totals[centre] += weights[row];
      sizes[centre]++;
      cost += weights[row] * squaredDistance(values, row * size, centres, centre * size, size);
    }
    // Between unit vectors, the cosine distance is half the squared distance.
    if (!hasMoved || iterations >= job.maxIter)
      return { centres, sizes, cost: job.isCosine ? cost / 2 : cost, iterations };

    hasMoved = false;
    for (let centre = 0; centre < k; centre++) {
      if (totals[centre] === 0) continue;
      const mean = sums.subarray(centre * size, (centre + 1) * size).map((sum) => sum / totals[centre]);
      if (job.isCosine) normalize(mean, 0, size);
      hasMoved ||= squaredDistance(mean, 0, centres, centre * size, size) > job.tol ** 2;
      centres.set(mean, centre * size);
    }
  }
}

/** Greedy k-means++: each centre is the best of a few points, drawn by their squared distance from the centres so far. */
function startingCentres({ points, k, seed, startsAtRandom }: KMeansJob): Float64Array {
  const { values, size, count, weights } = points;
  const random = new Random(seed);
  const chosen: number[] = [];
  let distances = new Float64Array(count).fill(Number.POSITIVE_INFINITY);

  while (chosen.length < k) {
    const isEven = startsAtRandom || chosen.length === 0;
    const chances = distances.map((distance, row) => weights[row] * (isEven ? Math.sign(distance) : distance));
    const total = chances.reduce((sum, chance) => sum + chance, 0);
    if (total === 0) break;

    let best = { row: 0, cost: Number.POSITIVE_INFINITY, distances };
    for (let tries = isEven ? 1 : 2 + Math.floor(Math.log(k)); tries > 0; tries--) {
      const row = draw(chances, random.next() * total);
      const nearer = distances.map((distance, other) =>
        Math.min(distance, squaredDistance(values, other * size, values, row * size, size)),
      );
      const cost = nearer.reduce((sum, distance, other) => sum + weights[other] * distance, 0);
      if (cost <= best.cost) best = { row, cost, distances: nearer };
    }
    chosen.push(best.row);
    ({ distances } = best);
  }
  return new Float64Array(chosen.flatMap((row) => [...values.subarray(row * size, (row + 1) * size)]));
}

function draw(chances: Float64Array, target: number): number {
  let sum = 0;
  for (let row = 0; row < chances.length; row++) {
    sum += chances[row];
    if (sum > target) return row;
  }
  return chances.findLastIndex((chance) => chance > 0);
}
