import { runInThisContext } from "node:vm";

type Evaluate = (code: string) => unknown;

/** Evaluates its argument where it stands. It has no parameter, whose name a cell's variable could collide with. */
const EVALUATOR = "(function () { return eval(arguments[0]); })";

/**
 * The variables that cells share. They are real variables in nested closures: as fast as a function's own, and, unlike
 * globals, `const URL = "…"` in a cell hides nothing from the libraries.
 */
export class Scope {
  readonly #names = new Set<string>();
  #evaluate: Evaluate = runInThisContext(`"use strict"; ${EVALUATOR}`);

  constructor(given: Record<string, unknown>) {
    this.declare(Object.keys(given), given);
  }

  /** Adds the names that are new. The others keep their variable, so that earlier functions see later values. */
  declare(names: string[], initial: object = globalThis): void {
    const added = names.filter((name) => !this.#names.has(name));
    if (added.length === 0) return;
    const enter = this.#evaluate(`(${added.join(", ")}) => ${EVALUATOR}`) as (...values: unknown[]) => Evaluate;
    this.#evaluate = enter(...added.map((name) => Reflect.get(initial, name)));
    for (const name of added) this.#names.add(name);
  }

  /** Each variable's present value, by name. */
  values(): Record<string, unknown> {
    return this.evaluate(`({ ${[...this.#names].join(", ")} })`) as Record<string, unknown>;
  }

  evaluate(code: string): unknown {
    return Reflect.apply(this.#evaluate, undefined, [code]);
  }
}
