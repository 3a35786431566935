import type { SamplePlan } from "../../core/plan/plan.js";
import { XorShiftRandom } from "../../core/random/xor-shift-random.js";

const masks = new WeakMap<SamplePlan, string>();

/** SQL that holds for the rows that a sample keeps. Spark's draws come one after another, so they are made here. */
export function sampleCondition(plan: SamplePlan, position: string, rowCount: number): string {
  let mask = masks.get(plan);
  if (mask === undefined) {
    const random = new XorShiftRandom(plan.seed);
    const bits = Buffer.alloc((rowCount >>> 3) + 1);
    for (let row = 0; row < rowCount; row++) {
      const draw = random.nextDouble();
      if (draw >= plan.lower && draw < plan.upper) bits[row >>> 3] |= 0x80 >>> (row & 7);
    }
    mask = bits.toString("base64");
    masks.set(plan, mask);
  }
  return `get_bit(CAST(from_base64('${mask}') AS BIT), CAST(${position} AS INTEGER)) = 1`;
}
