import { type Attribute, idsOf } from "../../core/plan/attribute.js";
import { inputsOf, keep, node, withInputs } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { hasTrait } from "../../core/plan/plan-traits.js";

// Spark lets some columns be named after they have left the output: a USING join's keys through their side, and, in a
// filter or a sort, whatever a select dropped.

/** The inputs whose columns a node could carry on without changing its rows. */
function transparentInputs(plan: Plan): readonly Plan[] {
  if (!hasTrait(plan, "passesColumns")) return [];
  if (plan.kind === "project" && (plan.purpose === "alias" || plan.purpose === "renew")) return [];
  if (plan.kind === "join" && (plan.type === "semi" || plan.type === "anti")) return [plan.left];
  return inputsOf(plan);
}

/** The join keys that USING joins have left out, and each file's `_metadata`. */
export function usingColumns(plan: Plan): Attribute[] {
  const kept = idsOf(plan.output);
  return hiddenIn(plan).filter((attribute) => !kept.has(attribute.id));
}

function hiddenIn(plan: Plan): Attribute[] {
  const below = transparentInputs(plan).flatMap(hiddenIn);
  return plan.kind === "project" && plan.hidden ? [...plan.hidden, ...below] : below;
}

/** The plan, then each node below it that a filter or a sort can see into, nearest first. */
export function transparentChain(plan: Plan): Plan[] {
  const chain = [plan];
  let top = plan;
  while (top.kind !== "join" && transparentInputs(top).length > 0) {
    top = transparentInputs(top)[0];
    chain.push(top);
  }
  return chain;
}

/** The plan with hidden columns carried up to its output, after the columns that it already has. */
export function expose(plan: Plan, wanted: readonly Attribute[]): Plan {
  const present = idsOf(plan.output);
  const missing = wanted.filter((attribute) => !present.has(attribute.id));
  if (missing.length === 0) return plan;

  const transparent = transparentInputs(plan);
  const inputs = inputsOf(plan).map((input) => (transparent.includes(input) ? expose(input, missing) : input));
  if (plan.kind !== "project" || transparent.length === 0) return withInputs(plan, inputs);
  const found = inputs[0].output.filter((attribute) => missing.some(({ id }) => id === attribute.id));
  return found.length ? node({ ...plan, child: inputs[0], items: [...plan.items, ...found.map(keep)] }) : plan;
}
