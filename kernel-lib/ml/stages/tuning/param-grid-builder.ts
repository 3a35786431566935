import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import { describeValue } from "../../../core/values/conform-value.js";
import { INSPECT } from "../../../host/inspect.js";
import { briefValue } from "../../params/describe-stage.js";
import { ParamHandle, ParamMap } from "../../params/param-map.js";

const MAX_POINTS = 10_000;

/**
 * Makes every combination of some parameters' values.
 *
 * @example
 * const grid = new ParamGridBuilder().addGrid(forest.maxDepth, [5, 10]).addGrid(forest.numTrees, [20, 50]).build();
 */
export class ParamGridBuilder {
  readonly #axes = new Map<string, [ParamHandle, readonly unknown[]]>();

  /** Tries each of these values. */
  addGrid<Value>(param: ParamHandle<Value>, values: readonly Value[]): this {
    if (!(param instanceof ParamHandle)) {
      throw invalidArgument(`addGrid needs a stage's parameter, such as forest.maxDepth, not ${describeValue(param)}.`);
    }
    if (!Array.isArray(values) || values.length === 0) {
      throw invalidArgument(`addGrid needs an array of values for ${param.name}, not ${describeValue(values)}.`);
    }
    this.#axes.set(String(param), [param, [...values]]);
    return this;
  }

  /** Gives parameters one value in every combination, as in `baseOn([forest.seed, 42])`. */
  baseOn(...fixed: (readonly [ParamHandle, unknown] | ReadonlyMap<ParamHandle, unknown> | ParamMap)[]): this {
    const pairs = fixed.flatMap((it) => (Array.isArray(it) ? [it] : [...it])) as [ParamHandle, unknown][];
    for (const [param, value] of pairs) this.addGrid(param, [value]);
    return this;
  }

  /** The combinations. The parameter that was added last changes fastest. */
  build(): ParamMap[] {
    const axes = [...this.#axes.values()];
    const count = axes.reduce((product, [, values]) => product * values.length, 1);
    if (count > MAX_POINTS) {
      throw invalidArgument(`The grid has ${count} points, and the limit is ${MAX_POINTS}. Try fewer values.`);
    }
    let points: [ParamHandle, unknown][][] = [[]];
    for (const [param, values] of axes) {
      points = points.flatMap((point) => values.map((value) => point.concat([[param, value]])));
    }
    return points.map((point) => new ParamMap(point));
  }

  toString(): string {
    const axes = [...this.#axes.values()].map(([{ name }, values]) => `${name}=${briefValue(values)}`);
    return `ParamGridBuilder(${axes.join(", ")})`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
