import { reportProgress, withoutProgress } from "../../../runtime/display/progress.js";
import { normalize, squaredDistance } from "../../algorithms/k-means/points.js";
import type { StartJob } from "../../algorithms/k-means/starting-centres.js";
import { runJobs } from "../../workers/pool.js";

export interface KMeansJob extends StartJob {
  readonly maxIter: number;
  readonly tol: number;
  readonly isCosine: boolean;
}

export interface Clusters {
  /** Fewer than k when there are fewer different points. */
  readonly centres: Float64Array;
  readonly sizes: number[];
  readonly cost: number;
  readonly iterations: number;
}

/** The points are summed in runs of this many, so that the model does not depend on the threads. */
const RUN_LENGTH = 65_536;

/** Lloyd's algorithm: give each point to its nearest centre, move each centre to its points' mean, and repeat. */
export async function findClusters(job: KMeansJob, threads: number): Promise<Clusters> {
  const { points, maxIter } = job;
  const size = points.columns.length;
  const { count } = points;
  const effort = { threads, steps: count * size * job.k * maxIter };
  const [centres] = await runJobs("startingCentres", [job], effort);
  const starts = Array.from({ length: Math.ceil(count / RUN_LENGTH) }, (_, i) => i * RUN_LENGTH);
  let hasMoved = true;
  for (let iterations = 0; ; iterations++) {
    const runs = starts.map((start) => ({ points, centres, start, end: Math.min(start + RUN_LENGTH, count) }));
    const parts = await withoutProgress(() => runJobs("assignPoints", runs, effort));
    const totals = parts.reduce((all, part) => all.map((sum, i) => sum + part[i]));
    // For each centre: the sum of its points, their weight, and their number.
    const byCentre = Array.from({ length: centres.length / size }, (_, centre) =>
      totals.subarray(centre * (size + 2), (centre + 1) * (size + 2)),
    );
    if (!hasMoved || iterations >= maxIter) {
      // Between unit vectors, the cosine distance is half the squared distance.
      return {
        centres,
        sizes: byCentre.map((it) => it[size + 1]),
        cost: totals[totals.length - 1] / (job.isCosine ? 2 : 1),
        iterations,
      };
    }
    reportProgress(iterations + 1, maxIter);
    hasMoved = false;
    for (const [centre, sums] of byCentre.entries()) {
      if (sums[size] === 0) continue;
      const mean = sums.subarray(0, size).map((sum) => sum / sums[size]);
      if (job.isCosine) normalize(mean);
      hasMoved ||= squaredDistance(mean, 0, centres, centre * size, size) > job.tol ** 2;
      centres.set(mean, centre * size);
    }
  }
}
