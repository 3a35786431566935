import type { DataFrame } from "../../api/data-frame.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { type Accessors, accessorNames, addAccessors, type Handles } from "../params/accessors.js";
import { type AnyClass, definitionOf, isUserDefined, setDefinition, userDefinition } from "../params/definition.js";
import { isParam, type Param, type ParamSet } from "../params/param-spec.js";
import type { Params } from "../params/params.js";

// What the stages that users write need beyond the built-in ones: declared parameters, and messages for their slips.

type Merged<Sets> = Sets extends readonly [infer First, ...infer Rest]
  ? Omit<First, keyof Merged<Rest>> & Merged<Rest>
  : object;

/** The values that some sets of parameters take, by name. A later set replaces a parameter of an earlier one. */
export type ValuesOf<Sets> = {
  -readonly [Name in keyof Merged<Sets>]: Merged<Sets>[Name] extends Param<infer Value> ? Value : never;
};

/** A class to extend, whose constructor takes the parameters, and which has a handle, a getter and a setter for each. */
export type WithParams<Instance, Values> = abstract new (
  params?: Partial<Values>,
) => Instance & Accessors<Values> & Handles<Values>;

export function extendWithParams<Made>(Base: AnyClass, sets: readonly ParamSet[]): Made {
  const params: Record<string, Param> = {};
  for (const set of sets) {
    if (!isRecord(set) || isParam(set)) {
      throw invalidArgument(
        `withParams takes sets of parameters, such as HasInputCol or { limit: param.double(1) }, not ${describeValue(set)}.`,
      );
    }
    for (const [name, declared] of Object.entries(set)) params[name] = checkedParam(Base, name, declared);
  }
  class Extended extends (Base as unknown as typeof Params) {}
  setDefinition(Extended, userDefinition(Base, definitionOf(Base).name, params));
  for (const name of Object.keys(params)) addAccessors(Extended.prototype, name);
  return Extended as Made;
}

function checkedParam(Base: AnyClass, name: string, declared: unknown): Param {
  if (!isParam(declared)) {
    throw invalidArgument(
      `withParams needs ${name} to be a parameter, such as param.double(1) or param.text("a"), not ${describeValue(declared)}.`,
    );
  }
  const members = [name, ...Object.values(accessorNames(name))];
  const taken = members.find((member) => member in Base.prototype || member === "fitted");
  if (taken !== undefined && !Object.hasOwn(definitionOf(Base).params, name)) {
    throw invalidArgument(
      `A parameter cannot be named \`${name}\`, since a stage has \`${taken}\` already. Give it another name.`,
    );
  }
  const { fallback, expects } = declared;
  if (fallback !== undefined && declared.accept(fallback) === undefined) {
    throw invalidArgument(`The default of ${name} must be ${expects}, not ${describeValue(fallback)}.`);
  }
  return declared;
}

/** How each method that a stage must have is written. */
const METHODS = {
  _transform: "_transform(df: DataFrame) { return df.withColumn(…); }",
  _fit: "async _fit(df: DataFrame) { return new MyModel(…); }",
  _evaluate: "async _evaluate(df: DataFrame) { return …; }",
  isLargerBetter: "isLargerBetter() { return true; }",
};

type Method = keyof typeof METHODS;

/** V8's words for reaching a `#member` on an object that its class did not construct. */
const PRIVATE_MEMBER = /private member #|^Receiver must be an instance of class/;

export function checkHasMethod(stage: Params, method: Method): void {
  if (typeof Reflect.get(stage, method) === "function") return;
  throw stage.failure("NOT_IMPLEMENTED", `has no method ${method}.\nAdd it to the class: ${METHODS[method]}`);
}

/** Calls the method in which a stage does its work. */
export function callMethod(stage: Params, method: Method, df: DataFrame): unknown {
  checkHasMethod(stage, method);
  const explain = (error: unknown): never => {
    if (!isUserDefined(stage) || !(error instanceof TypeError) || !PRIVATE_MEMBER.test(error.message)) throw error;
    throw stage.failure(
      "INVALID_ARGUMENT",
      "is copied before it runs, and JavaScript cannot copy a #member.\nWrite `private name` in place of `#name`.",
    );
  };
  try {
    const result: unknown = Reflect.get(stage, method).call(stage, df);
    return result instanceof Promise ? result.catch(explain) : result;
  } catch (error) {
    return explain(error);
  }
}

export function checkedFrame(stage: Params, result: unknown): DataFrame {
  if ((result as DataFrame | undefined)?.plan?.output) return result as DataFrame;
  if (!(result instanceof Promise)) throw wrongResult(stage, "_transform", "a DataFrame", result);
  // The message below is the one to see, and not a later failure of work that nobody awaits.
  result.catch(() => undefined);
  throw stage.failure(
    "INVALID_ARGUMENT",
    "cannot have an async _transform, since transform only describes its result.\nRead the data in an Estimator's _fit, and return a Model.",
  );
}

export function wrongResult(stage: Params, method: Method, wanted: string, result: unknown): Error {
  return stage.failure(
    "INVALID_ARGUMENT",
    `must return ${wanted} from ${method}, not ${describeValue(result)}.\nWrite: ${METHODS[method]}`,
  );
}
