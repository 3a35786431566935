import type { Attribute } from "../../core/plan/attribute.js";
import { type BatchFunction, type Expression, isAggregate } from "../../core/plan/expression.js";
import { definitionIn, inputsOf } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { referencesOf } from "../../core/plan/walk-expression.js";

/** Where a column's values are made. A column that is only passed on or renamed has the same origin. */
export interface Origin {
  readonly attribute: Attribute;
  /** How they are computed, unless they are read from somewhere. */
  readonly expression?: Expression;
  readonly inputs: readonly Origin[];
}

/** Traces columns to their origins. The two sides of a join never share one, since their values are from different rows. */
export class Lineage {
  readonly #known = new Map<Plan, Map<number, Origin>>();
  readonly #rightSides = new Map<Plan, Lineage>();

  of(top: Plan, id: number): Origin {
    let plan = top;
    for (let below = passedFrom(plan, id); below; below = passedFrom(plan, id)) {
      if (plan.kind === "join" && !holds(plan.left, id)) return this.#rightOf(plan).of(below, id);
      plan = below;
    }
    const known = this.#known.get(plan) ?? new Map<number, Origin>();
    this.#known.set(plan, known);
    if (!known.has(id)) known.set(id, this.#madeIn(plan, id));
    return known.get(id) as Origin;
  }

  #rightOf(join: Plan): Lineage {
    if (!this.#rightSides.has(join)) this.#rightSides.set(join, new Lineage());
    return this.#rightSides.get(join) as Lineage;
  }

  #madeIn(plan: Plan, id: number): Origin {
    const attribute = plan.output.find((it) => it.id === id) as Attribute;
    const expression = definitionIn(plan, id);
    if (!expression) return { attribute, inputs: [] };
    const inputs = referencesOf([expression]).map((input) => this.of(inputsOf(plan)[0], input.id));
    return expression.kind === "column" ? inputs[0] : { attribute, expression, inputs };
  }
}

export const holds = (plan: Plan, id: number): boolean => plan.output.some((it) => it.id === id);

/** The input from which a node takes this column unchanged, if it does. */
function passedFrom(plan: Plan, id: number): Plan | undefined {
  if (plan.kind === "union") return undefined;
  const expression = definitionIn(plan, id);
  if (expression && !(expression.kind === "column" && expression.attribute.id === id)) return undefined;
  return inputsOf(plan).find((input) => holds(input, id));
}

/** The origin and all that it is computed from, as far as `follows` allows. */
export function ancestry(origin: Origin, follows: (origin: Origin) => boolean = () => true): Origin[] {
  const found = new Set([origin]);
  // A Set's iterator also visits what is added meanwhile.
  for (const each of found) {
    if (!follows(each)) continue;
    for (const input of each.inputs) found.add(input);
  }
  return [...found];
}

/** Whether a value depends on the same row of its inputs. A lag does not, nor does a summary of earlier rows. */
export function readsOwnRow({ expression }: Origin): boolean {
  if (expression?.kind !== "window") return !expression || !isAggregate(expression);
  return isAggregate(expression.call) && expression.frame.start <= 0 && expression.frame.end >= 0;
}

type Stage = { readonly name: string } & NonNullable<BatchFunction["stage"]>;

/** The ML stage that made a column, if one did. */
export function stageOf({ expression }: Origin): Stage | undefined {
  if (expression?.kind !== "script" || !expression.script.stage) return undefined;
  return { name: expression.script.name, ...expression.script.stage };
}

/** The plain columns that a vector was assembled from, through any stages. */
export function featuresIn(vector: Origin): Origin[] {
  const isVector = (origin: Origin): boolean => origin.attribute.type.kind === "vector";
  const sources = ancestry(vector, (origin) => isVector(origin) || stageOf(origin) !== undefined);
  return sources.filter((origin) => !isVector(origin));
}
