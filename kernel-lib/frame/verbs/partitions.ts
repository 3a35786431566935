import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { node } from "../../core/plan/nodes.js";
import type { ColumnList } from "../column/column.js";
import { isOptions } from "../column/is-options.js";
import { type Frame, withPlan } from "../frame.js";
import { select } from "./columns.js";
import { orderBy } from "./sort.js";

/** A number of partitions, keys, or both. */
export type PartitionArguments = (number | { numPartitions: number } | ColumnList[number])[];

type Positional = readonly (number | ColumnList[number])[];

export function repartition(frame: Frame, ...args: PartitionArguments): Frame {
  return partitioned(frame, inPosition(args), { shuffles: true });
}

export function repartitionByRange(frame: Frame, ...args: PartitionArguments): Frame {
  const keys = inPosition(args).filter((arg) => typeof arg !== "number");
  return orderBy(repartition(frame, ...args), ...keys);
}

export function coalesce(frame: Frame, count: number): Frame {
  return partitioned(frame, [count], { shuffles: false });
}

/** The arguments with any `numPartitions` in its place, which is first. */
function inPosition(args: PartitionArguments): Positional {
  const last = args.at(-1);
  if (!isOptions(last)) return args as Positional;
  const { numPartitions } = checkOptions(last as { numPartitions: number }, ["numPartitions"]);
  return [numPartitions, ...(args.slice(0, -1) as ColumnList)];
}

function partitioned(frame: Frame, args: Positional, { shuffles }: { shuffles: boolean }): Frame {
  const count = typeof args[0] === "number" ? args[0] : undefined;
  if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
    throw invalidArgument(`The number of partitions must be 1 or more, not ${count}.`);
  }
  // The keys decide nothing here, but a misspelt one must still fail.
  const keys = count === undefined ? args : args.slice(1);
  select(frame, ...(keys as ColumnList));
  if (count === undefined) return withPlan(frame, frame.plan);
  return withPlan(frame, node({ kind: "repartition", child: frame.plan, count, shuffles }));
}
