import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { notifyOnce } from "../../runtime/display/notice.js";
import { guardPromise } from "./unawaited.js";

// JavaScript drops an argument that a function does not declare. Here each public function is held to PySpark's
// parameters: keywords in a last object go to their places, and anything left over is named.

/**
 * PySpark's parameters for each function, in order and with spaces between. `*cols` takes any number of arguments,
 * `{name}` is a parameter whose own value can be a plain object, and for `name?` null means what Python's `None` does:
 * that it was left out.
 */
export type Signatures = Readonly<Record<string, string>>;

type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

/** An object literal, as opposed to an instance of a class. It may come from another realm, as in tslab. */
export function isObjectLiteral(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Arguments by name, whether they were given by position or in an options object. */
export function namedArguments<Options>(args: readonly unknown[], names: readonly (keyof Options & string)[]): Options {
  const entries = args.flatMap((arg, i): [string, unknown][] => {
    if (isObjectLiteral(arg)) return Object.entries(checkOptions(arg, names));
    if (arg === undefined) return [];
    if (i < names.length) return [[names[i], arg]];
    throw invalidArgument(`There is no place for ${describeValue(arg)}. The arguments are: ${names.join(", ")}`);
  });
  return Object.fromEntries(entries) as Options;
}

/** The entries of an argument that is a dictionary in PySpark. */
export function entriesOf<Item>(given: Readonly<Record<string, Item>> | ReadonlyMap<string, Item>): [string, Item][] {
  if (given instanceof Map) return [...given];
  if (isRecord(given)) return Object.entries(given as Record<string, Item>);
  throw invalidArgument(`An object of names and values is needed, as in { name: value }, not ${describeValue(given)}.`);
}

/** `names.map(F.col)` passes each name's index and the whole array too. */
function isArrayCallback(args: readonly unknown[]): boolean {
  const [item, index, array] = args;
  return args.length === 3 && typeof index === "number" && Array.isArray(array) && array[index] === item;
}

function placeKeywords(label: string, args: readonly unknown[], names: readonly string[]): unknown[] {
  const placed = args.slice(0, -1);
  for (const [name, value] of Object.entries(checkOptions(args.at(-1) as object, names))) {
    const position = names.indexOf(name);
    if (placed[position] !== undefined) throw invalidArgument(`${label} was given \`${name}\` twice.`);
    placed[position] = value;
  }
  return placed;
}

function warnOfExtras(label: string, names: readonly string[]): void {
  const quoted = names.map((name) => `\`${name}\``);
  const takes = names.length > 0 ? `only ${quoted.join(", ")}` : "no arguments";
  notifyOnce({ level: "warning", message: `${label} takes ${takes}, so what else it was given is ignored.` });
}

/** A function that brings its arguments to the signature's order before it calls `original`. */
export function withSignature(label: string, original: AnyFunction, signature: string): AnyFunction {
  const parameters = signature.match(/\S+/g) ?? [];
  const names = parameters.map((parameter) => parameter.replace(/[{}?]/g, ""));
  const isVariadic = signature.includes("*");

  const endsInKeywords = (given: readonly unknown[]): boolean => {
    const last = given.at(-1);
    const takesObjectThere = parameters[given.length - 1]?.startsWith("{");
    if (names.length === 0 || !isObjectLiteral(last) || takesObjectThere) return false;
    // A lone object with none of the names is a wrong value, which the function can say more about.
    return given.length > 1 || Object.keys(last).some((key) => names.includes(key));
  };
  const bind = (given: unknown[]): unknown[] => {
    if (isArrayCallback(given)) return given.slice(0, 1);
    if (isVariadic) return given;
    const args = endsInKeywords(given) ? placeKeywords(label, given, names) : given;
    if (args.some((arg, i) => i >= names.length && arg !== undefined)) warnOfExtras(label, names);
    return args.map((arg, i) => (arg === null && parameters[i]?.endsWith("?") ? undefined : arg));
  };
  function bound(this: unknown, ...given: unknown[]): unknown {
    const result = original.apply(this, bind(given));
    return result instanceof Promise ? guardPromise(result, this as object | undefined) : result;
  }
  // `F.transform` counts a function's parameters.
  return Object.defineProperties(bound, { name: { value: original.name }, length: { value: original.length } });
}

/** Holds a class's methods to their signatures. */
export function applySignatures(owner: { readonly prototype: object }, signatures: Signatures): void {
  const methods = owner.prototype as Record<string, AnyFunction>;
  for (const [name, signature] of Object.entries(signatures)) {
    methods[name] = withSignature(`${name}()`, methods[name], signature);
  }
}
