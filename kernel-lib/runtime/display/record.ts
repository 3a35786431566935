import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { currentFrontEnd } from "./front-end.js";
import { RECORD_MIME } from "./mime.js";

/**
 * Keeps a result under a name, for `kindlab run --results`, and returns it. Rows and vectors are kept as arrays, and
 * dates as ISO text.
 *
 * @example
 * const rows = record("rows", await df.count());
 */
export function record<T>(name: string, value: T): T {
  if (typeof name !== "string" || name === "") throw invalidArgument("record(name, value) needs a name, as a string.");
  currentFrontEnd().emit({ [RECORD_MIME]: { name, value: toJson(value, `record("${name}", …)`) } });
  return value;
}

/** @internal A value as JSON holds it. `caller` is for the error. */
export function toJson(value: unknown, caller: string, parents: unknown[] = []): unknown {
  if (value === undefined || value === null) return null;
  // JSON has no NaN, infinity or integer beyond 2^53, so text keeps them apart from null and exact.
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (value instanceof Date) return value.toJSON();

  const refuse = (reason: string): Error => invalidArgument(`${caller} was given ${reason}`);
  if (typeof value !== "object") throw refuse(`a ${typeof value}. Give a number, text, rows or a plain object.`);
  if (hasMethod(value, "then")) throw refuse("a promise. Put `await` before the value.");
  if (hasMethod(value, "collect")) throw refuse("data that is not collected yet. Give `await df.collect()`.");
  if (parents.includes(value)) throw refuse("a value that contains itself.");

  const convert = (item: unknown): unknown => toJson(item, caller, [...parents, value]);
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [String(key), convert(item)]));
  if (hasMethod(value, "toArray")) return convert(value.toArray());
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, convert);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convert(item)]));
}

function hasMethod<Name extends string>(value: object, name: Name): value is Record<Name, () => unknown> {
  return typeof (value as Record<string, unknown>)[name] === "function";
}
