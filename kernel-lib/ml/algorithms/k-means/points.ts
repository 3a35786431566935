import { sharedDoubles, type TrainingSet } from "../../data/read-training.js";
import type { Reporter } from "../../data/stage-columns.js";

export const DISTANCE_MEASURE = { euclidean: "euclidean", cosine: "cosine" } as const;

/** Rows as one array for each coordinate, on memory that threads can share. */
export interface Points {
  readonly columns: readonly Float64Array[];
  readonly count: number;
  readonly weights: Float64Array;
}

export const pointAt = ({ columns }: Points, row: number): Float64Array => Float64Array.from(columns, (it) => it[row]);

/** Scales a point to length 1, and says whether it could. */
export function normalize(point: Float64Array): boolean {
  let squares = 0;
  for (let i = 0; i < point.length; i++) squares += point[i] ** 2;
  if (!(squares > 0)) return false;
  for (let i = 0; i < point.length; i++) point[i] /= Math.sqrt(squares);
  return true;
}

/** The rows as points. For the cosine measure, which sees only direction, each is scaled in place to length 1. */
export function pointsOf(stage: Reporter, { columns, rowCount: count, weights }: TrainingSet, measure: string): Points {
  if (measure === DISTANCE_MEASURE.cosine) normalizeRows(stage, columns, count);
  return { columns, count, weights: weights ?? sharedDoubles(count).fill(1) };
}

function normalizeRows(stage: Reporter, columns: readonly Float64Array[], count: number): void {
  const point = new Float64Array(columns.length);
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < point.length; i++) point[i] = columns[i][row];
    if (!normalize(point)) {
      throw stage.failure(
        "INVALID_FEATURE",
        "found a vector of zeros, which has no cosine distance.\nFilter such rows out, or use the default distance.",
      );
    }
    for (let i = 0; i < point.length; i++) columns[i][row] = point[i];
  }
}

export function squaredDistance(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  size: number,
): number {
  let sum = 0;
  for (let i = 0; i < size; i++) {
    const gap = a[aStart + i] - b[bStart + i];
    sum += gap * gap;
  }
  return sum;
}

/** The index of the centre nearest to the point at `start`. The first wins a tie. */
export function nearestCentre(values: Float64Array, start: number, centres: Float64Array, size: number): number {
  let nearest = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let centre = 0; centre * size < centres.length; centre++) {
    const distance = squaredDistance(values, start, centres, centre * size, size);
    if (distance < least) {
      nearest = centre;
      least = distance;
    }
  }
  return nearest;
}
