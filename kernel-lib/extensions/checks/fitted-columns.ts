import type { Attribute } from "../../core/plan/attribute.js";
import type { Plan } from "../../core/plan/plan.js";
import { Lineage, type Origin } from "./lineage.js";

/** A model that a user wrote, and the plan that it was fitted on. */
export interface FittedModel {
  readonly name: string;
  readonly source: Plan;
}

/** A user's model adds its columns by ordinary DataFrame calls, so nothing in the plan says that a model made them. */
const models = new WeakMap<Attribute, FittedModel>();

/** Notes that the columns which `result` has beyond those of `input` come from this model. */
export function noteFittedColumns(model: FittedModel, input: Plan, result: Plan): void {
  const lineage = new Lineage();
  const given = new Set(input.output.map(({ id }) => lineage.of(input, id).attribute.id));
  for (const { id } of result.output) {
    const { attribute, expression } = lineage.of(result, id);
    if (expression && !given.has(attribute.id)) models.set(attribute, model);
  }
}

export const modelBehind = ({ attribute }: Origin): FittedModel | undefined => models.get(attribute);
