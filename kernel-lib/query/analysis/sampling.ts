import { invalidArgument, KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { ascending, reference } from "../../core/plan/expression.js";
import { narrow, node } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { isOrderable } from "../../core/plan/type-traits.js";
import { MAX_POISSON_MEAN } from "../../core/random/poisson-draws.js";
import { literalSyntax } from "./literals.js";
import { randomSeed } from "./random-seed.js";
import type { Environment } from "./scope.js";
import { select } from "./select.js";
import { call, STAR } from "./syntax.js";

type Seed = number | bigint | undefined;

/** The user's seed as a long, or a random one if there is none. */
export function seedOf(seed: Seed): bigint {
  if (seed === undefined || seed === null) return randomSeed();
  if (typeof seed !== "bigint" && !Number.isInteger(seed)) {
    throw invalidArgument(`A seed is a whole number, not ${seed}.`);
  }
  return BigInt.asIntN(64, BigInt(seed));
}

/** Keeps each row with a chance of `fraction`, or with replacement takes it that many times on average. */
export function sample(
  plan: Plan,
  fraction: number | undefined,
  withReplacement: boolean,
  seed: Seed,
  settings: Environment,
): Plan {
  checkFraction(fraction, withReplacement);
  settings.noteSeed?.("sample", seed);
  const drawn = seedOf(seed);
  if (!withReplacement) return node({ kind: "sample", child: plan, lower: 0, upper: fraction, seed: drawn });
  const copies = call("explode", call("poisson copies", literalSyntax(drawn), literalSyntax(fraction)));
  return narrow(select(plan, [STAR, copies], settings), plan.output);
}

/** Spark's split. It sorts by every column first, so that each part draws the same number for the same row. */
export function randomSplit(plan: Plan, weights: readonly number[], seed: Seed): Plan[] {
  const order = plan.output.filter(({ type }) => isOrderable(type)).map((it) => ascending(reference(it)));
  const common = {
    kind: "sample",
    child: node({ kind: "sort", child: plan, order }),
    splits: true,
    seed: seedOf(seed),
  } as const;
  return splitBounds(weights).map((bounds) => node({ ...common, ...bounds }));
}

/** The range of draws that each part of a split keeps. */
export function splitBounds(weights: readonly number[]): { lower: number; upper: number }[] {
  const isValid = Array.isArray(weights) && weights.every((weight) => Number.isFinite(weight) && weight >= 0);
  const total = isValid ? weights.reduce((sum, weight) => sum + weight, 0) : 0;
  if (total <= 0) {
    throw new KindlabError(
      "VALUE_NOT_POSITIVE",
      `randomSplit needs weights such as [0.8, 0.2], none negative and not all 0, not [${weights}].`,
    );
  }
  let upper = 0;
  return weights.map((weight) => {
    const lower = upper;
    upper += weight / total;
    return { lower, upper };
  });
}

export function checkFraction(fraction: unknown, withReplacement: boolean): asserts fraction is number {
  if (typeof fraction !== "number" || !(fraction >= 0) || (fraction > 1 && !withReplacement)) {
    throw invalidArgument(
      `sample needs a fraction from 0 to 1, such as 0.1, not ${fraction}. For a number of rows, use limit.`,
    );
  }
  if (fraction >= MAX_POISSON_MEAN) throw unsupported(`Sampling each row ${MAX_POISSON_MEAN} times or more`);
}
