// A JavaScript object lists keys such as "2024" first and ascending, whatever order they came in. Maps and JSON keep theirs.

const orders = new WeakMap<object, readonly string[]>();

/** The comparisons spare most keys the regular expression: `:` is the character after `9`. */
const isIndex = (key: string): boolean => key >= "0" && key < ":" && /^\d+$/.test(key);

/** As `Object.fromEntries`, for an object whose order `orderedEntries` can give back. */
export function orderedObject<Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> {
  const object = Object.fromEntries(entries);
  if (entries.some(([key]) => isIndex(key))) {
    const keys = entries.map(([key]) => key);
    orders.set(object, keys);
  }
  return object;
}

/** As `Object.entries`, in the order that the object was made in. Keys that it has gained since come last. */
export function orderedEntries<Value>(object: Readonly<Record<string, Value>>): [string, Value][] {
  const order = orders.get(object);
  if (!order) return Object.entries(object);
  const keys = new Set([...order.filter((key) => Object.hasOwn(object, key)), ...Object.keys(object)]);
  return Array.from(keys, (key) => [key, object[key]]);
}
