import type { RDD } from "../../api/rdd/rdd.js";
import { poissonDraws } from "../../core/random/poisson-draws.js";
import { XorShiftRandom } from "../../core/random/xor-shift-random.js";
import { rowCount } from "../../frame/verbs/rows.js";
import { checkFraction, splitBounds } from "../../query/analysis/sampling.js";

/** Given a partition's number, what to keep of each of its batches in turn. */
type Picker<T> = (partition: number) => (batch: readonly T[]) => readonly T[];

function between<T>(lower: number, upper: number, seed: bigint): Picker<T> {
  return (partition) => {
    const random = new XorShiftRandom(seed + BigInt(partition));
    return (batch) =>
      batch.filter(() => {
        const draw = random.nextDouble();
        return draw >= lower && draw < upper;
      });
  };
}

export function sampler<T>(withReplacement: boolean, fraction: number, seed: bigint): Picker<T> {
  checkFraction(fraction, withReplacement);
  if (!withReplacement) return between(0, fraction, seed);
  return (partition) => {
    const copies = poissonDraws(seed + BigInt(partition), fraction);
    return (batch) => batch.flatMap((item) => Array<T>(copies()).fill(item));
  };
}

export function splitter<T>(weights: readonly number[], seed: bigint): Picker<T>[] {
  return splitBounds(weights).map(({ lower, upper }) => between(lower, upper, seed));
}

/** Counts the items, draws their positions, and then holds only those. */
export async function takeSample<T>(rdd: RDD<T>, withReplacement: boolean, count: number, seed: bigint): Promise<T[]> {
  const total = await rdd.count();
  const random = new XorShiftRandom(seed);
  const size =
    withReplacement && total > 0 ? rowCount(count, "takeSample") : Math.min(rowCount(count, "takeSample"), total);
  // A shuffle that notes only the places that it has swapped.
  const swapped = new Map<number, number>();
  const positions = Array.from({ length: size }, (_, i) => {
    if (withReplacement) return Math.floor(random.nextDouble() * total);
    const place = i + Math.floor(random.nextDouble() * (total - i));
    const position = swapped.get(place) ?? place;
    swapped.set(place, swapped.get(i) ?? i);
    return position;
  });
  const wanted = new Set(positions);
  const found = await rdd
    .zipWithIndex()
    .filter(([, position]) => wanted.has(position))
    .collect();
  const items = new Map(found.map(([item, position]) => [position, item]));
  return positions.map((position) => items.get(position) as T);
}
