import { randomBytes } from "node:crypto";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import { describeValue } from "../../core/values/conform-value.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { INSPECT } from "../../host/inspect.js";
import { type ExtraParams, paramMapOf } from "./extra-params.js";
import { ParamHandle } from "./param-map.js";
import type { Param } from "./param-spec.js";

/** What a class of stage is: its name and package in Spark, and its parameters. */
export interface Definition {
  readonly name: string;
  readonly sparkPackage: string;
  readonly params: Readonly<Record<string, Param>>;
}

/** A parameter, as `"maxDepth"` or as `forest.maxDepth`. */
export type ParamName<Values> = (keyof Values & string) | ParamHandle;

const nameOf = (param: string | ParamHandle): string => (param instanceof ParamHandle ? param.name : param);

/** What stages and evaluators share: named parameters, each with Spark's default. */
export class Params<Values extends object = object> {
  /** @internal */
  static readonly definition: Definition;

  #uid: string;
  #given = new Map<string, unknown>();
  #defaults = new Map<string, unknown>();

  constructor(values: Partial<Values> = {}) {
    this.#uid = `${this.definition.name}_${randomBytes(6).toString("hex")}`;
    for (const [name, { fallback }] of Object.entries(this.definition.params)) {
      if (fallback !== undefined) this.#defaults.set(name, fallback);
    }
    if (this.hasParam("outputCol")) this.#defaults.set("outputCol", `${this.#uid}__output`);
    this.setParams(values);
  }

  /** Tells this stage from others of its class. A model has that of the estimator that made it. */
  get uid(): string {
    return this.#uid;
  }

  /** @internal */
  get definition(): Definition {
    return (this.constructor as typeof Params).definition;
  }

  /**
   * Sets several parameters.
   *
   * @example
   * forest.setParams({ numTrees: 100, maxDepth: 8 });
   */
  setParams(values: ExtraParams<Values>): this {
    if (typeof values !== "object" || values === null || Array.isArray(values)) {
      throw this.failure(
        "INVALID_ARGUMENT",
        `takes its parameters as one object, as in { name: value }, not ${describeValue(values)}.`,
      );
    }
    for (const [name, value] of Object.entries(paramMapOf(values, this.uid).valuesFor(this.uid))) {
      const { accept, expects } = this.#param(name);
      if (value === null) this.#given.delete(name);
      if (value === undefined || value === null) continue;
      const accepted = accept(value);
      if (accepted === undefined)
        throw this.failure("INVALID_ARGUMENT", `needs ${name} to be ${expects}, not ${describeValue(value)}.`);
      this.#given.set(name, accepted);
    }
    return this;
  }

  /**
   * A parameter's value: the one given, or else its default.
   *
   * @example
   * forest.getOrDefault("maxDepth"); // 5
   */
  getOrDefault<Name extends keyof Values & string>(name: Name): Values[Name];
  getOrDefault<Value>(param: ParamHandle<Value>): Value;
  getOrDefault(param: ParamName<Values>): unknown {
    const name = nameOf(param);
    if (!this.isDefined(param)) throw this.failure("INVALID_ARGUMENT", `needs ${name}: ${this.#param(name).expects}.`);
    return this.#given.get(name) ?? this.#defaults.get(name);
  }

  hasParam(name: string): boolean {
    return Object.hasOwn(this.definition.params, name);
  }

  /** Whether the parameter was given. */
  isSet(param: ParamName<Values>): boolean {
    return this.#param(nameOf(param)) && this.#given.has(nameOf(param));
  }

  /** Whether the parameter was given or has a default. */
  isDefined(param: ParamName<Values>): boolean {
    return this.isSet(param) || this.#defaults.has(nameOf(param));
  }

  /** Puts a parameter back to its default. */
  clear(param: ParamName<Values>): this {
    if (this.isSet(param)) this.#given.delete(nameOf(param));
    return this;
  }

  /** The value of every parameter that has one. */
  extractParamMap(extra?: ExtraParams<Values>): Partial<Values> {
    if (extra) return this.copy(extra).extractParamMap();
    return Object.fromEntries([...this.#defaults, ...this.#given]) as Partial<Values>;
  }

  /** What a parameter takes, its default, and its value if one was given. */
  explainParam(param: ParamName<Values>): string {
    const name = nameOf(param);
    const { expects } = this.#param(name);
    const note = (label: string, values: Map<string, unknown>): string[] =>
      values.has(name) ? [`${label}: ${describeValue(values.get(name))}`] : [];
    return `${name}: ${expects} (${[...note("default", this.#defaults), ...note("current", this.#given)].join(", ") || "undefined"})`;
  }

  /**
   * Every parameter, a line each.
   *
   * @example
   * console.log(forest.explainParams());
   */
  explainParams(): string {
    return Object.keys(this.definition.params)
      .sort()
      .map((name) => this.explainParam(name as keyof Values & string))
      .join("\n");
  }

  /**
   * A copy, with some parameters changed.
   *
   * @example
   * const deeper = forest.copy({ maxDepth: 10 });
   */
  copy(extra?: ExtraParams<Values>): this {
    return this.blank()
      .adopt(this.uid, this.#given, this.#defaults)
      .setParams(extra ?? {});
  }

  toString(): string {
    return this.uid;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  get paramMaps(): { given: ReadonlyMap<string, unknown>; defaults: ReadonlyMap<string, unknown> } {
    return { given: this.#given, defaults: this.#defaults };
  }

  /** @internal Takes on another's identity and values: those of an estimator, an original or a saved stage. */
  adopt(uid: string, given: ReadonlyMap<string, unknown>, defaults: ReadonlyMap<string, unknown>): this {
    this.#uid = uid;
    this.#defaults = new Map([...this.#defaults, ...defaults]);
    return this.setParams(Object.fromEntries(given) as Partial<Values>);
  }

  /** @internal An error that starts with the stage's name. */
  failure(condition: string, detail: string): KindlabError {
    return new KindlabError(condition, `${this.definition.name} ${detail}`);
  }

  /** @internal A column parameter that may be left out or empty. */
  optionalColumn(name: keyof Values & string): string | undefined {
    return (this.isDefined(name) && String(this.getOrDefault(name))) || undefined;
  }

  /** @internal Another of this class, with no parameters given. */
  protected blank(): this {
    return new (this.constructor as new () => this)();
  }

  #param(name: string): Param {
    if (this.hasParam(name)) return this.definition.params[name];
    const names = Object.keys(this.definition.params);
    throw this.failure(
      "INVALID_ARGUMENT",
      `has no parameter \`${name}\`.${didYouMean(name, names)}\nIts parameters are: ${names.join(", ")}`,
    );
  }
}

applySignatures(Params, {
  clear: "param",
  copy: "{extra}",
  explainParam: "param",
  explainParams: "",
  extractParamMap: "{extra}",
  setParams: "{params}",
});
