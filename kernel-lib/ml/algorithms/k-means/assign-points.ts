import { reserve } from "../../numerics/web-assembly.js";
import { ABREAST, nearestKernel, totalsKernel } from "./point-kernels.js";
import type { Points } from "./points.js";

export interface AssignJob {
  readonly points: Points;
  readonly centres: Float64Array;
  readonly start: number;
  readonly end: number;
}

/** About so many values stay in the processor's cache. */
const BLOCK_VALUES = 16_384;
/** With fewer, wide points would spend their time in being copied. */
const LEAST_BLOCK_ROWS = 64;

/**
 * Gives each point of a run to its nearest centre. It returns, for each centre, the sum of its points, their weight and
 * their number, and last the cost. Given `distances`, it only puts each point's squared distance there.
 */
export function assignPoints(
  { points: { columns, weights }, centres, start, end }: AssignJob,
  distances?: Float64Array,
): Float64Array {
  const size = columns.length;
  // An odd number of cache lines, so that the columns do not crowd into the same ones.
  const wantedRows = Math.max(BLOCK_VALUES / size, LEAST_BLOCK_ROWS);
  const blockRows = ABREAST * (Math.ceil(wantedRows / ABREAST) | 1);
  const stride = 8 * blockRows;
  const totalCount = (centres.length / size) * (size + 2) + 1;
  const { buffer, addresses } = reserve([stride * size, stride, stride, stride, centres.byteLength, 8 * totalCount]);
  const [, nearest, least, weightsAt, centresAt, totalsAt] = addresses;
  const totalsStride = 8 * (size + 2);
  const costAt = totalsAt + 8 * (totalCount - 1);
  const memory = new Float64Array(buffer);
  const totals = new Float64Array(buffer, totalsAt, totalCount).fill(0);
  memory.set(centres, centresAt / 8);
  for (let first = start; first < end; first += blockRows) {
    const last = Math.min(first + blockRows, end);
    for (const [i, column] of columns.entries()) memory.set(column.subarray(first, last), i * blockRows);
    memory.set(weights.subarray(first, last), weightsAt / 8);
    const block = [8 * (last - first), stride, stride * size];
    nearestKernel()(...block, centresAt, centresAt + centres.byteLength, nearest, least);
    if (distances) distances.set(new Float64Array(buffer, least, last - first), first);
    else totalsKernel()(...block, nearest, least, weightsAt, totalsAt, totalsStride, costAt);
  }
  return totals.slice();
}
