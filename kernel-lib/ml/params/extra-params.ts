import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";
import { ParamHandle, ParamMap } from "./param-map.js";

/** Values for parameters: by name, or by parameter as in PySpark's dictionaries. */
export type ExtraParams<Values> = Partial<Values> | ParamMap | ReadonlyMap<ParamHandle | string, unknown>;

/** The same values in one form. Those given by name alone are for the stage whose `uid` this is. */
export function paramMapOf(extra: unknown, uid: string): ParamMap {
  if (extra instanceof ParamMap) return extra;
  if (!(extra instanceof Map) && !isRecord(extra)) {
    throw invalidArgument(
      `Parameters come in one object, as in { name: value }, or in a Map, not ${describeValue(extra)}.`,
    );
  }
  // PySpark names the argument too, as in `fit(df, params=…)`.
  if (isRecord(extra) && Object.keys(extra).join() === "params") return paramMapOf(extra.params, uid);
  const entries = extra instanceof Map ? [...extra] : Object.entries(extra);
  return new ParamMap(entries.map(([key, value]) => [handleOf(key, uid), value]));
}

function handleOf(key: unknown, uid: string): ParamHandle {
  if (key instanceof ParamHandle) return key;
  if (typeof key !== "string") {
    throw invalidArgument(`A Map of parameters has keys such as forest.maxDepth, not ${describeValue(key)}.`);
  }
  // `{ [forest.maxDepth]: 5 }` turns the parameter into its text.
  const match = /^(.+)__(\w+)$/.exec(key);
  return match ? new ParamHandle(match[1], match[2]) : new ParamHandle(uid, key);
}

/** What is left for the stages inside the one whose `uid` this is. */
export function innerParams(extra: unknown, uid: string): ParamMap {
  return new ParamMap([...paramMapOf(extra ?? {}, uid)].filter(([{ parent }]) => parent !== uid));
}
