import { KindlabError } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import { describeValue } from "../../core/values/conform-value.js";
import { applySignatures } from "../../frame/column/keyword-arguments.js";
import { host } from "../../host/index.js";
import { INSPECT, type InspectOptions } from "../../host/inspect.js";
import { type Definition, definitionOf, isUserDefined } from "./definition.js";
import { briefValue, type Details, describeStage, LEARNT } from "./describe-stage.js";
import { type ExtraParams, paramMapOf } from "./extra-params.js";
import { ParamHandle } from "./param-map.js";
import type { ColumnRole, Param } from "./param-spec.js";
import { copyFields, howToDeclare } from "./user-fields.js";

const UID_BYTES = 6;

/** A parameter, as `"maxDepth"` or as `forest.maxDepth`. */
export type ParamName<Values> = (keyof Values & string) | ParamHandle;

const nameOf = (param: string | ParamHandle): string => (param instanceof ParamHandle ? param.name : param);

/** What stages and evaluators share: named parameters, each with Spark's default. */
export class Params<Values extends object = object> {
  /** @internal */
  static get definition(): Definition {
    // biome-ignore lint/complexity/noThisInStatic: each subclass has its own.
    return definitionOf(this);
  }

  #uid: string;
  #given = new Map<string, unknown>();
  #defaults = new Map<string, unknown>();

  constructor(values: Partial<Values> = {}) {
    const suffix = host.bytes.toText(host.bytes.random(UID_BYTES), "hex");
    this.#uid = `${this.definition.name}_${suffix}`;
    const params = Object.entries(this.definition.params);
    for (const [name, { fallback }] of params) {
      if (fallback !== undefined) this.#defaults.set(name, fallback);
    }
    for (const [name, { fallbackFor }] of params) {
      if (fallbackFor && !this.#defaults.has(name)) this.#defaults.set(name, fallbackFor(this.#uid));
    }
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
      this.#param(name);
      if (value === null) this.#given.delete(name);
      else if (value !== undefined) this.#given.set(name, this.#accepted(name, value));
    }
    return this;
  }

  /**
   * Sets defaults, in the constructor of a stage of your own.
   *
   * @example
   * class Tidy extends Transformer.withParams(HasInputCol) {
   *   constructor() { super(); this._setDefault({ inputCol: "Sales" }); }
   *   _transform(df: DataFrame) { return df.na.drop({ subset: [this.getInputCol()] }); }
   * }
   */
  protected _setDefault(values: Partial<Values>): this {
    for (const [name, value] of Object.entries(values)) this.#defaults.set(name, this.#accepted(name, value));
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
    const name = nameOf(param);
    this.#param(name);
    return this.#given.has(name);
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
    const { doc, expects } = this.#param(name);
    const meaning = doc ? `${doc}; ${expects}` : expects;
    const notes: string[] = [];
    if (this.#defaults.has(name)) notes.push(`default: ${describeValue(this.#defaults.get(name))}`);
    if (this.#given.has(name)) notes.push(`current: ${describeValue(this.#given.get(name))}`);
    return `${name}: ${meaning} (${notes.join(", ") || "undefined"})`;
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
    const copy = isUserDefined(this) ? copyFields<this>(this, this.blank()) : this.blank();
    return copy.adopt(this.uid, this.#given, this.#defaults).setParams(extra ?? {});
  }

  toString(): string {
    return this.uid;
  }

  /** @internal Inside an array or an object, only its first line. */
  [INSPECT](depth?: number | null, options: InspectOptions = {}): string {
    const isNested = typeof depth === "number" && depth < (options.depth ?? depth);
    if (isNested) return this.toString();
    const details = this[LEARNT]();
    const unsaid = [...this.#given].filter(([name]) => !Object.hasOwn(details, name));
    const params = unsaid.map(([name, value]) => `${name}=${briefValue(value)}`);
    return describeStage(this.toString(), { ...details, params });
  }

  /** @internal What is printed before its parameters. */
  [LEARNT](): Details {
    return {};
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
    if (!this.isDefined(name)) return undefined;
    return String(this.getOrDefault(name)) || undefined;
  }

  /** @internal The name of its first parameter that passes the test. */
  findParam(test: (param: Param) => boolean | undefined): string | undefined {
    const { params } = this.definition;
    return Object.keys(params).find((name) => test(params[name]));
  }

  /** @internal Whether it has a parameter for a column of this role. */
  hasRole(role: ColumnRole): boolean {
    return this.findParam((it) => it.columnRole === role) !== undefined;
  }

  /** @internal The one column that has this role, if a parameter names it. */
  columnWithRole(role: ColumnRole): string | undefined {
    const name = this.findParam((it) => it.columnRole === role && it.kind === "text");
    return name === undefined ? undefined : this.optionalColumn(name as keyof Values & string);
  }

  /** @internal Another of this class, with no parameters given. A user's constructor is not run. */
  protected blank(...args: unknown[]): this {
    return Reflect.construct(this.definition.libraryBase ?? this.constructor, args, this.constructor);
  }

  #accepted(name: string, value: unknown): unknown {
    const { accept, expects } = this.#param(name);
    const accepted = accept(value);
    if (accepted !== undefined) return accepted;
    throw this.failure("INVALID_ARGUMENT", `needs ${name} to be ${expects}, not ${describeValue(value)}.`);
  }

  /** It fails for a name that is no parameter. */
  #param(name: string): Param {
    if (this.hasParam(name)) return this.definition.params[name];
    const names = Object.keys(this.definition.params);
    const lines = [`has no parameter \`${name}\`.${didYouMean(name, names)}`];
    if (names.length > 0 || !isUserDefined(this)) lines.push(`Its parameters are: ${names.join(", ")}`);
    if (isUserDefined(this)) lines.push(howToDeclare(name));
    throw this.failure("INVALID_ARGUMENT", lines.join("\n"));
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
