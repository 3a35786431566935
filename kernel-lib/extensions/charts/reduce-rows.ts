import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import type { Row } from "../../core/values/row.js";
import type { Column } from "../../frame/column/column.js";
import type { Frame } from "../../frame/frame.js";
import * as F from "../../frame/functions/index.js";
import * as verbs from "../../frame/verbs/index.js";
import { type ChartData, counted, type Datum, type Role, toData } from "./chart-data.js";
import type { Aggregate } from "./options.js";

// However many rows a DataFrame has, the engine brings them down to what a chart can show.

export const MAX_MARKS = 2000;
/** For rows that are already merged, so that none can be left out. */
const MAX_ROWS = 5000;
const SAMPLE_SEED = 1;

const AGGREGATES: Record<Aggregate, (column: string) => Column> = {
  sum: F.sum,
  mean: F.avg,
  median: F.median,
  min: F.min,
  max: F.max,
  count: F.count,
};

export function checkAggregate(name: Aggregate | undefined): void {
  if (name === undefined || Object.hasOwn(AGGREGATES, name)) return;
  throw invalidArgument(`\`aggregate\` is one of ${Object.keys(AGGREGATES).join(", ")}, not '${name}'.`);
}

export async function fetchAll(frame: Frame, limit?: number): Promise<Datum[]> {
  return toData(await fetchRows(frame, limit));
}

export async function fetchRows(frame: Frame, limit = MAX_ROWS): Promise<Row[]> {
  const rows = await verbs.take(frame, limit + 1);
  if (rows.length <= limit) return rows;
  throw new KindlabError(
    "CHART_TOO_LARGE",
    `The chart would have more than ${counted(limit)} marks.\nFilter, aggregate or sample the rows, or choose columns with fewer different values.`,
  );
}

/**
 * One row for each combination of the keys, with their `values` merged, and `rows` counting them. The column `place`
 * is where each first appeared.
 */
export function merge(
  { frame, fields }: ChartData,
  keys: readonly Role[],
  values: readonly Role[],
  how: Aggregate,
): Frame {
  const merged = values.map((role) => {
    const value = fields[role] ? AGGREGATES[how](role) : F.count("*");
    return value.cast("double").alias(role);
  });
  const groups = verbs.groupRows(withPlace(frame), keys);
  return verbs.agg(groups, merged, F.count("*").alias("rows"), F.min("place").alias("place"));
}

/** Adds the column `place`, which rises from row to row. */
export function withPlace(frame: Frame): Frame {
  return verbs.withColumn(frame, "place", F.monotonically_increasing_id());
}

/** The rows that have both an `x` and a `y`. */
export function withPosition(frame: Frame): Frame {
  return verbs.dropna(frame, { subset: ["x", "y"] });
}

/** The data of `merge`'s rows. If the user did not ask for rows to be merged and they were, the chart says so. */
export async function fetchMerged(data: ChartData, merged: Frame, how: Aggregate | undefined): Promise<Datum[]> {
  const rows = await fetchAll(verbs.drop(verbs.orderBy(merged, "place"), "place"));
  if (how && rows.some((row) => row.rows > 1)) data.notes.push(`Each mark is the ${how} of its rows.`);
  return rows.map(({ rows: _, ...datum }) => datum);
}

/** Every row, or a repeatable sample if there are too many. */
export async function fetchSample({ frame, notes }: ChartData): Promise<Datum[]> {
  const first = await verbs.take(frame, MAX_MARKS + 1);
  if (first.length <= MAX_MARKS) return toData(first);
  const total = await verbs.count(frame);
  const rows = await verbs.collect(verbs.sample(frame, MAX_MARKS / total, SAMPLE_SEED));
  notes.push(`A random sample of ${counted(rows.length)} of ${counted(total)} rows.`);
  return toData(rows);
}
