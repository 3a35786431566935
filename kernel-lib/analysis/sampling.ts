import { randomBytes } from "node:crypto";
import { invalidArgument, KindlabError } from "../errors/kindlab-error.js";
import { ascending, reference } from "../plan/expression.js";
import { node } from "../plan/nodes.js";
import type { Plan } from "../plan/plan.js";
import { isOrderable } from "../plan/type-traits.js";

type Seed = number | bigint | undefined;

/** The user's seed as a long, or a random one if there is none. */
export function seedOf(seed: Seed): { seed: bigint; seeded: boolean } {
  if (seed === undefined || seed === null) return { seed: randomBytes(8).readBigInt64LE(), seeded: false };
  if (typeof seed !== "bigint" && !Number.isInteger(seed))
    throw invalidArgument(`A seed is a whole number, not ${seed}.`);
  return { seed: BigInt.asIntN(64, BigInt(seed)), seeded: true };
}

/** Spark's split. It sorts by every column first, so that each part draws the same number for the same row. */
export function randomSplit(plan: Plan, weights: readonly number[], seed: Seed): Plan[] {
  const isValid = Array.isArray(weights) && weights.every((weight) => Number.isFinite(weight) && weight >= 0);
  const total = isValid ? weights.reduce((sum, weight) => sum + weight, 0) : 0;
  if (total <= 0) {
    throw new KindlabError(
      "VALUE_NOT_POSITIVE",
      `randomSplit needs weights such as [0.8, 0.2], none negative and not all 0, not [${weights}].`,
    );
  }
  const order = plan.output.filter(({ type }) => isOrderable(type)).map((it) => ascending(reference(it)));
  const common = { kind: "sample", child: node({ kind: "sort", child: plan, order }), ...seedOf(seed) } as const;
  let upper = 0;
  return weights.map((weight) => {
    const lower = upper;
    upper += weight / total;
    return node({ ...common, lower, upper });
  });
}
