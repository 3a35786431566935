import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { newAttribute } from "../../core/plan/attribute.js";
import { LONG } from "../../core/plan/data-type.js";
import { node } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";

export interface RangeOptions {
  start?: number;
  end?: number;
  step?: number;
  numPartitions?: number;
}

/** Without an `end`, `start` is the end, and the numbers run from 0. */
export function rangePlan(given: RangeOptions): Plan {
  const start = given.end === undefined ? 0 : (given.start ?? 0);
  const end = given.end ?? given.start ?? Number.NaN;
  const step = given.step ?? 1;
  const numbers = [start, end, step];
  if (!numbers.every(Number.isSafeInteger) || step === 0) {
    throw invalidArgument(`range needs whole numbers and a step that is not 0, but was given ${numbers.join(", ")}.`);
  }
  const output = [newAttribute("id", LONG, false)];
  return node({ kind: "range", start: BigInt(start), end: BigInt(end), step: BigInt(step), output });
}
