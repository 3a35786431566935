import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import * as sampling from "../../query/analysis/sampling.js";
import { Column, type ColumnOrName, columnSyntax, type LiteralInput } from "../column/column.js";
import { entriesOf, namedArguments } from "../column/keyword-arguments.js";
import { type Frame, withPlan } from "../frame.js";
import { lit, when } from "../functions/basics.js";
import { type Keyword, keyword } from "../functions/invoke.js";
import { rand } from "../functions/maths.js";
import { filter } from "./rows.js";

export interface SampleOptions {
  /** Whether a row can be picked more than once. */
  withReplacement?: boolean;
  fraction?: number;
  seed?: number | bigint;
}

/** PySpark's `withReplacement, fraction, seed`, of which the first may be left out. */
export type SampleArguments = (boolean | number | bigint | SampleOptions)[];

export function sample(frame: Frame, ...args: SampleArguments): Frame {
  const all = typeof args[0] === "number" ? [false, ...args] : args;
  const { withReplacement, fraction, seed } = namedArguments<SampleOptions>(all, [
    "withReplacement",
    "fraction",
    "seed",
  ]);
  const { settings } = frame.sparkSession;
  return withPlan(frame, sampling.sample(frame.plan, fraction, withReplacement ?? false, seed, settings));
}

export interface SplitOptions {
  weights: readonly number[];
  seed?: number | bigint;
}

export function randomSplit(
  frame: Frame,
  weights: readonly number[] | SplitOptions,
  seed?: Keyword<"seed", number | bigint>,
): Frame[] {
  const given = namedArguments<SplitOptions>([weights, seed], ["weights", "seed"]);
  frame.sparkSession.checks.noteSeed("randomSplit", given.seed);
  return sampling.randomSplit(frame.plan, given.weights, given.seed).map((part) => withPlan(frame, part));
}

/** The share of rows to keep, for each value. */
export type Fractions = Record<string, number> | Map<LiteralInput, number>;

export interface StrataOptions {
  fractions: Fractions;
  seed?: number;
}

/** A stratum can be named "fractions" too, but then its share is a number. */
function isStrataOptions(given: Fractions | StrataOptions): given is StrataOptions {
  return typeof (given as StrataOptions)?.fractions === "object";
}

export function sampleBy(
  frame: Frame,
  column: ColumnOrName,
  fractions: Fractions | StrataOptions,
  seed?: Keyword<"seed", number>,
): Frame {
  if (isStrataOptions(fractions)) {
    checkOptions(fractions, ["fractions", "seed"]);
    return sampleBy(frame, column, fractions.fractions, fractions.seed ?? seed);
  }
  const key = new Column(columnSyntax(column));
  const strata = fractions instanceof Map ? fractions : entriesOf(fractions);
  let share = lit(0);
  for (const [value, fraction] of strata) {
    if (!(fraction >= 0 && fraction <= 1)) {
      throw invalidArgument(`The fraction for ${value} must be from 0 to 1, not ${fraction}.`);
    }
    share = when(key.eqNullSafe(value), fraction).otherwise(share);
  }
  frame.sparkSession.checks.noteSeed("sampleBy", keyword(seed, "seed"));
  return filter(frame, rand(seed).lt(share));
}
