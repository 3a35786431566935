import { invalidArgument, unsupported } from "../../core/errors/kindlab-error.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import type { Column } from "../column/column.js";
import { columnNames, type Frame } from "../frame.js";
import * as F from "../functions/index.js";
import { first } from "./actions.js";
import { select, toDF } from "./columns.js";
import { fillna } from "./fill-and-replace.js";
import { attributeOf, columnFor, columnNamed } from "./find-column.js";
import { aggAll, countGroups, groupRows } from "./group.js";
import { crossJoin } from "./join.js";
import { pivotOnAll } from "./pivot.js";
import { filter } from "./rows.js";

/** The quantiles of one column, or of each of several. */
export type Quantiles<Names> = Names extends string ? number[] : number[][];

export interface QuantileOptions {
  probabilities: readonly number[];
  relativeError: number;
}

const BEST_ACCURACY = 2 ** 31 - 1;
const USUAL_SUPPORT = 0.01;
const LEAST_SUPPORT = 0.0001;

export async function corr(frame: Frame, x: string, y: string, method?: string): Promise<number> {
  if ((method ?? "pearson") !== "pearson") {
    throw unsupported(`The method "${method}" in corr`, "Use Correlation.corr from kindlab/ml.");
  }
  const [value] = await first(aggAll(frame, F.corr(numberOrZero(frame, x), numberOrZero(frame, y))));
  return value ?? Number.NaN;
}

export async function cov(frame: Frame, x: string, y: string): Promise<number> {
  const [value] = await first(aggAll(frame, F.covar_samp(numberOrZero(frame, x), numberOrZero(frame, y))));
  return value ?? 0;
}

export async function approxQuantile<Names extends string | readonly string[]>(
  frame: Frame,
  columns: Names,
  { probabilities, relativeError }: QuantileOptions,
): Promise<Quantiles<Names>> {
  if (!(relativeError >= 0)) throw invalidArgument(`The relative error must be 0 or more, not ${relativeError}.`);
  const accuracy = Math.min(Math.ceil(1 / relativeError), BEST_ACCURACY);
  const names: readonly string[] = typeof columns === "string" ? [columns] : columns;
  const values = names.map((name) => asDouble(frame, name));
  const sketches = values.map((value) =>
    F.percentile_approx(F.when(F.not(value.isNaN()), value), probabilities, accuracy),
  );
  const row = await first(aggAll(frame, sketches));
  const quantiles = [...row].map((found) => found ?? []);
  return typeof columns === "string" ? quantiles[0] : (quantiles as Quantiles<Names>);
}

export async function crosstab(frame: Frame, rows: string, columns: string): Promise<Frame> {
  const pairs = select(frame, asLabel(frame, rows).alias("down"), asLabel(frame, columns).alias("across"));
  const counts = countGroups(await pivotOnAll(groupRows(pairs, "down"), "across"));
  const labels = columnNames(counts).slice(1);
  const zeros = Object.fromEntries(labels.map((label) => [label, 0]));
  return toDF(fillna(counts, zeros), `${rows}_${columns}`, labels);
}

export function freqItems(frame: Frame, columns: readonly string[], support?: number): Frame {
  const share = support ?? USUAL_SUPPORT;
  if (!(share >= LEAST_SUPPORT && share <= 1)) {
    throw invalidArgument(`The support must be from ${LEAST_SUPPORT} to 1, not ${share}.`);
  }
  const needed = aggAll(frame, F.count("*").multiply(share).alias("needed"));
  const lists = columns.map((name) => {
    const counts = countGroups(groupRows(frame, columnNamed(frame, name).alias("value")));
    const frequent = filter(crossJoin(counts, needed), F.col("count").gt(F.col("needed")));
    return aggAll(frequent, F.collect_list("value").alias(`${name}_freqItems`));
  });
  return lists.reduce((all, list) => crossJoin(all, list));
}

function asDouble(frame: Frame, name: string): Column {
  const attribute = attributeOf(frame, name);
  if (isNumeric(attribute.type)) return columnFor(frame, attribute).cast("double");
  throw invalidArgument(`Column \`${name}\` is ${attribute.type.sql}, and a number is needed. Cast it first.`);
}

function numberOrZero(frame: Frame, name: string): Column {
  return F.coalesce(asDouble(frame, name), F.lit(0));
}

function asLabel(frame: Frame, name: string): Column {
  const column = columnNamed(frame, name);
  return F.when(column.isNull(), "null").otherwise(column.cast("string"));
}
