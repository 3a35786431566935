import { notifyOnce } from "../../runtime/display/notice.js";

/**
 * A request for partitions that an RDD does not follow, such as "minPartitions = 4". Only the steps that can see
 * partitions are affected, so only they warn of it.
 */
export type IgnoredLayout = string | undefined;

export const ignoredCount = (name: string, count: number | undefined): IgnoredLayout =>
  count === undefined || count <= 1 ? undefined : `${name} = ${count}`;

export function warnOfLayout(layout: IgnoredLayout, method: string): void {
  if (layout === undefined) return;
  notifyOnce({
    level: "warning",
    message:
      `${layout} does not decide this RDD's partitions, so ${method} can differ from Spark's.\n` +
      "Call repartition(n) on the RDD for n even partitions.",
  });
}
