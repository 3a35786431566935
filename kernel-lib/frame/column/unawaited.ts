import { KindlabError } from "../../core/errors/kindlab-error.js";
import { indexIn, onMissingKey } from "../../core/values/missing-keys.js";

// Without its `await`, `df.collect()[0]` would be undefined and `df.count() > 0` false.

/** What each promise came from. A DataFrame's columns are the fields of the row that it may give. */
const owners = new WeakMap<object, { readonly columns?: readonly string[] } | undefined>();

function missingAwait(use: string, example: string): KindlabError {
  return new KindlabError(
    "MISSING_AWAIT",
    `An action gives a promise, which ${use}. Await it first, as in ${example}.`,
  );
}

/** The prototype that an action's promise is given. */
const GUARDED_PROMISE: Promise<unknown> = Object.create(Promise.prototype, {
  [Symbol.toPrimitive]: {
    value(): never {
      throw missingAwait("is no number or text", "(await df.count()) > 0");
    },
  },
});

onMissingKey(GUARDED_PROMISE, (promise, key) => {
  const isRead = key === "length" || indexIn(key) !== undefined || owners.get(promise)?.columns?.includes(key);
  if (isRead) throw missingAwait(`has no \`${key}\``, "(await df.collect())[0]");
  return undefined;
});

/** The same promise, made to fail where it is used as if it were its value. */
export function guardPromise<T>(promise: Promise<T>, owner: object | undefined): Promise<T> {
  if (Object.getPrototypeOf(promise) !== Promise.prototype) return promise;
  owners.set(promise, owner);
  return Object.setPrototypeOf(promise, GUARDED_PROMISE);
}
