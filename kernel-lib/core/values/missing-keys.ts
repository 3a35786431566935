import { invalidArgument } from "../errors/kindlab-error.js";

/**
 * Python's `__getitem__`: `read` answers for a key that an instance of this class does not have. The proxy ends the
 * prototype chain, so instances stay ordinary objects, and their own members cost no more to make or to read.
 */
export function onMissingKey<Instance extends object>(
  prototype: Instance,
  read: (instance: Instance, key: string) => unknown,
): void {
  const fallback = new Proxy(Object.create(Object.getPrototypeOf(prototype)), {
    get(inherited, key, instance) {
      if (typeof key === "symbol" || key in inherited) return Reflect.get(inherited, key, instance);
      // A prototype holds no data. Debuggers and test runners probe them too.
      return Object.hasOwn(instance, "constructor") ? undefined : read(instance, key);
    },
    set(inherited, key, value, instance) {
      // The new property would hide the value, and nothing else would see it.
      if (typeof key === "string" && indexIn(key) !== undefined) {
        throw invalidArgument(
          `The value at ${key} cannot be assigned to. Change a copy, such as a vector's toArray().`,
        );
      }
      return Reflect.set(inherited, key, value, instance);
    },
  });
  Object.setPrototypeOf(prototype, fallback);
}

/** The number in `value[1]` or `value[-1]`, which JavaScript has turned into text. */
export function indexIn(key: string): number | undefined {
  const index = Number(key);
  return String(index) === key ? index : undefined;
}
