import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { noItems, stats, visitEach } from "./actions.js";
import { type Batches, concatenate, type Partition } from "./partitions.js";
import { mapBatches } from "./transformations.js";

const isPresent = (item: unknown): boolean => item !== null && !Number.isNaN(item);

export async function histogram(
  partitions: readonly Partition<unknown>[],
  buckets: number | readonly number[],
): Promise<[edges: number[], counts: number[]]> {
  const numbers = mapBatches(partitions, () => (batch) => batch.filter(isPresent) as number[]);
  const isCount = typeof buckets === "number";
  const edges = isCount ? await evenEdges(concatenate(numbers), buckets) : [...buckets];
  if (edges.length < 2 || !(isCount || isRising(edges))) {
    throw invalidArgument("histogram needs a number of buckets, or at least two rising edges.");
  }

  const counts = edges.slice(1).map(() => 0);
  const highest = edges[edges.length - 1];
  await visitEach(concatenate(numbers), (value) => {
    const edgeBelow = edges.findLastIndex((edge) => edge <= value);
    // The last bucket includes its upper edge.
    if (edgeBelow >= 0 && value <= highest) counts[Math.min(edgeBelow, counts.length - 1)]++;
  });
  return [edges, counts];
}

function isRising(edges: readonly number[]): boolean {
  return edges.every((edge, i) => i === 0 || edge > edges[i - 1]);
}

async function evenEdges(numbers: Batches<number>, count: number): Promise<number[]> {
  const summary = await stats(numbers);
  if (summary.count() === 0) throw noItems("histogram");
  const min = summary.min();
  const max = summary.max();
  const length = min === max ? Math.min(1, count) : count;
  const lowerEdges = Array.from({ length }, (_, i) => min + (i * (max - min)) / count);
  return [...lowerEdges, max];
}
