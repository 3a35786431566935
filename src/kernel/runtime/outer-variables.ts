import { isDeepStrictEqual } from "node:util";

type Callback = (...args: unknown[]) => unknown;

/** A variable, with the value that PySpark would have pickled. */
interface Pickled {
  readonly name: string;
  readonly read: () => unknown;
  readonly value: unknown;
  /** The value when it was last looked at, since a large one is slow to compare. */
  latest: unknown;
  hasChanged: boolean;
}

/** A function that does what `callback` does, and first tells `report` of each variable that has changed. */
export function watchVariables(
  callback: Callback,
  readers: Record<string, () => unknown>,
  isPickledNow: boolean,
  report: (name: string) => void,
): Callback {
  let variables = isPickledNow ? pickle(readers) : undefined;
  let isChecked = false;
  const check = (): void => {
    // A batch of rows runs without a pause, so one check serves it all.
    isChecked = true;
    queueMicrotask(() => {
      isChecked = false;
    });
    variables ??= pickle(readers);
    for (const variable of variables) {
      const value = variable.read();
      if (value !== variable.latest) variable.hasChanged = !isSame(value, variable.value);
      variable.latest = value;
      if (variable.hasChanged) report(variable.name);
    }
  };
  function watched(this: unknown, ...args: unknown[]): unknown {
    if (!isChecked) check();
    return callback.apply(this, args);
  }
  Object.setPrototypeOf(watched, callback);
  return Object.defineProperties(watched, {
    name: { value: callback.name },
    length: { value: callback.length },
    toString: { value: () => callback.toString() },
  });
}

function pickle(readers: Record<string, () => unknown>): Pickled[] {
  return Object.entries(readers).flatMap(([name, read]) => {
    try {
      const value = read();
      return value === undefined ? [] : [{ name, read, value, latest: value, hasChanged: false }];
    } catch {
      // Its declaration has not run yet.
      return [];
    }
  });
}

/** A cell that is run again makes its objects and functions anew, with what they held before. */
function isSame(value: unknown, earlier: unknown): boolean {
  if (typeof value === "function" && typeof earlier === "function") return codeOf(value) === codeOf(earlier);
  return isDeepStrictEqual(value, earlier);
}

/** Guards name their line, which an edit above the function moves. */
function codeOf(callback: object): string {
  return String(callback).replace(/"Line \d+/g, "");
}
