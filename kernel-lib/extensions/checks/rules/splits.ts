import { inputsOf } from "../../../core/plan/nodes.js";
import type { Plan, SamplePlan } from "../../../core/plan/plan.js";
import type { Finding } from "../finding.js";
import { finding, named } from "../finding.js";
import { nodesOf } from "../probe.js";

/** What an RDD's items were drawn from. */
export interface Drawn {
  readonly sources: readonly Plan[];
  /** The seed of each `RDD.randomSplit` that it has been through. */
  readonly splitSeeds: readonly bigint[];
}

const splitsOf = ({ sources }: Drawn): SamplePlan[] =>
  sources
    .flatMap((plan) => [...nodesOf(plan)])
    .filter((it) => it.kind === "sample")
    .filter((it) => it.splits);

/** Two calls pick the same rows only if they sort the same table and draw the same numbers. */
const areAlike = (a: SamplePlan, b: SamplePlan): boolean =>
  a.seed === b.seed && inputsOf(a.child)[0] === inputsOf(b.child)[0];

export function splitApart(left: Drawn, right: Drawn): Finding | undefined {
  const difference = differenceInFrames(left, right) ?? differenceInRdds(left, right);
  if (!difference) return undefined;
  return finding(
    "split-apart",
    `zip pairs parts of 2 separate randomSplit calls, ${difference}.`,
    "The two halves of a pair are no longer from the same row, so any relation between them is false.",
    "Split whole rows once, and take the columns from each part afterwards.",
  );
}

function differenceInFrames(left: Drawn, right: Drawn): string | undefined {
  const ours = splitsOf(left);
  const theirs = splitsOf(right);
  if (ours.length === 0 || theirs.length === 0) return undefined;
  if (ours.some((a) => theirs.some((b) => areAlike(a, b)))) return undefined;
  const sortKeys = (split: SamplePlan): string => named(split.output.map(({ name }) => name));
  return `one of which sorted its rows by ${sortKeys(ours[0])} and the other by ${sortKeys(theirs[0])}`;
}

function differenceInRdds({ splitSeeds: ours }: Drawn, { splitSeeds: theirs }: Drawn): string | undefined {
  if (ours.length === 0 || theirs.length === 0) return undefined;
  return ours.some((seed) => theirs.includes(seed)) ? undefined : "which drew different items";
}

export function unseeded(method: string): Finding {
  return finding(
    "unseeded",
    `${method} has no seed.`,
    "It picks other rows on every run, so nobody can get these figures again.",
    "Give it a seed, such as 42.",
  );
}
