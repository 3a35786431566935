import { INSPECT } from "../../host/inspect.js";
import { briefValue } from "./describe-stage.js";

/** One parameter of one stage, as `forest.maxDepth` gives it. */
export class ParamHandle<Value = unknown> {
  /** Never set. It lets the compiler check the values that are tried for the parameter. */
  declare readonly valueType?: Value;

  /** @internal */
  constructor(
    /** The stage's uid. */
    readonly parent: string,
    readonly name: string,
  ) {}

  toString(): string {
    return `${this.parent}__${this.name}`;
  }

  /** @internal */
  [INSPECT](): string {
    return `Param(parent='${this.parent}', name='${this.name}')`;
  }
}

/**
 * Values for the parameters of several stages, such as one point of a grid.
 *
 * @example
 * const [best] = grid; best.get(forest.maxDepth); best.toJSON(); // { maxDepth: 5 }
 */
export class ParamMap implements Iterable<[ParamHandle, unknown]> {
  readonly #entries: ReadonlyMap<string, [ParamHandle, unknown]>;

  constructor(entries: Iterable<[ParamHandle, unknown]> = []) {
    this.#entries = new Map([...entries].map((entry) => [String(entry[0]), entry]));
  }

  get size(): number {
    return this.#entries.size;
  }

  get<Value>(param: ParamHandle<Value>): Value | undefined {
    return this.#entries.get(String(param))?.[1] as Value | undefined;
  }

  [Symbol.iterator](): Iterator<[ParamHandle, unknown]> {
    return this.#entries.values();
  }

  /** The values by their parameters' names, or where two stages share a name, by `uid__name`. */
  toJSON(): Record<string, unknown> {
    const isShared = (name: string): boolean => [...this].filter(([it]) => it.name === name).length > 1;
    return Object.fromEntries(
      [...this].map(([param, value]) => [isShared(param.name) ? String(param) : param.name, value]),
    );
  }

  /** @internal */
  [INSPECT](): object {
    return this.toJSON();
  }

  /** @internal */
  valuesFor(uid: string): Record<string, unknown> {
    return Object.fromEntries(
      [...this].filter(([{ parent }]) => parent === uid).map(([{ name }, value]) => [name, value]),
    );
  }

  toString(): string {
    const settings = Object.entries(this.toJSON()).map(([name, value]) => `${name}: ${briefValue(value)}`);
    return `{ ${settings.join(", ")} }`;
  }
}
