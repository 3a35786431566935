import { nearestCentre, type Points, squaredDistance } from "./points.js";

export interface AssignJob {
  readonly points: Points;
  readonly centres: Float64Array;
  readonly start: number;
  readonly end: number;
}

/** For each centre: the sum of its points, then their weight and their number. Last comes the cost. */
const totalsLength = (k: number, size: number): number => k * (size + 2) + 1;

type Kernel = (
  values: Float64Array,
  weights: Float64Array,
  centres: Float64Array,
  start: number,
  end: number,
  totals: Float64Array,
) => void;

/** A point of up to this many values fits in the processor's registers. */
const MAX_UNROLLED = 16;
const kernels = new Map<number, Kernel>();

/** The loop below, written out for one size, which makes it three times as fast. Only numbers go into its text. */
function unrolled(size: number): Kernel {
  const each = (write: (i: number) => string, separator = " "): string =>
    Array.from({ length: size }, (_, i) => write(i)).join(separator);
  const source = `
    let cost = 0;
    for (let row = start; row < end; row++) {
      ${each((i) => `const x${i} = values[row * ${size} + ${i}];`)}
      let nearest = 0, least = Infinity;
      for (let at = 0, centre = 0; at < centres.length; at += ${size}, centre++) {
        ${each((i) => `const d${i} = x${i} - centres[at + ${i}];`)}
        const distance = ${each((i) => `d${i} * d${i}`, " + ")};
        if (distance < least) { nearest = centre; least = distance; }
      }
      const weight = weights[row], to = nearest * ${size + 2};
      ${each((i) => `totals[to + ${i}] += weight * x${i};`)}
      totals[to + ${size}] += weight;
      totals[to + ${size + 1}]++;
      cost += weight * least;
    }
    totals[totals.length - 1] = cost;`;
  return new Function("values", "weights", "centres", "start", "end", "totals", source) as Kernel;
}

/** Gives each point of a run to its nearest centre, and returns the totals. */
export function assignPoints({ points: { values, size, weights }, centres, start, end }: AssignJob): Float64Array {
  const totals = new Float64Array(totalsLength(centres.length / size, size));
  if (size <= MAX_UNROLLED) {
    if (!kernels.has(size)) kernels.set(size, unrolled(size));
    kernels.get(size)?.(values, weights, centres, start, end, totals);
    return totals;
  }
  for (let row = start; row < end; row++) {
    const centre = nearestCentre(values, row * size, centres, size);
    const to = centre * (size + 2);
    for (let i = 0; i < size; i++) totals[to + i] += weights[row] * values[row * size + i];
    totals[to + size] += weights[row];
    totals[to + size + 1]++;
    totals[totals.length - 1] += weights[row] * squaredDistance(values, row * size, centres, centre * size, size);
  }
  return totals;
}
