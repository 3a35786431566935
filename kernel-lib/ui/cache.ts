import { invalidArgument } from "../core/errors/kindlab-error.js";
import { isDate } from "../core/values/is-date.js";

const objectNumbers = new WeakMap<object, number>();
let lastNumber = 0;

/** Plain data is known by its content, and anything else, such as a DataFrame or a model, by which object it is. */
function keyOf(value: unknown): string {
  if (Object(value) !== value) return `${typeof value} ${JSON.stringify(String(value))}`;
  if (isDate(value)) return `date ${value.getTime()}`;
  if (Array.isArray(value)) return `[${value.map(keyOf)}]`;
  const object = value as object;
  if (Object.getPrototypeOf(object) === Object.prototype) return `{${Object.entries(object).map(keyOf).sort()}}`;
  if (!objectNumbers.has(object)) objectNumbers.set(object, ++lastNumber);
  return `object ${objectNumbers.get(object)}`;
}

/**
 * Remembers a function's results by its arguments, for all visitors alike. It keeps the last 100 unless `size` is given,
 * each for `seconds` if that is given, and never a failure. Make it outside the app's function.
 *
 * @example
 * const clusters = cache((k: number) => new KMeans({ k, seed: 1 }).fit(customers));
 * await app(async (ui) => ui.json((await clusters(ui.slider("k", { min: 2, max: 9 }))).clusterCenters()));
 */
export function cache<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
  { size = 100, seconds = Number.POSITIVE_INFINITY }: { size?: number; seconds?: number } = {},
): (...args: Args) => Result {
  if (typeof compute !== "function") throw invalidArgument("cache needs a function, such as cache((year) => …).");
  const kept = new Map<string, { result: Result; expires: number }>();
  return (...args) => {
    const key = keyOf(args);
    let entry = kept.get(key);
    kept.delete(key);
    if (!entry || entry.expires < Date.now()) {
      entry = { result: compute(...args), expires: Date.now() + 1000 * seconds };
      if (entry.result instanceof Promise) entry.result.catch(() => kept.delete(key));
    }
    kept.set(key, entry);
    if (kept.size > size) kept.delete(kept.keys().next().value as string);
    return entry.result;
  };
}
