import { withSignature } from "../column/keyword-arguments.js";
import * as functions from "./index.js";
import { FUNCTIONS } from "./pyspark-parameters.js";

type Wrapper = (...args: unknown[]) => unknown;

function bound(name: string, wrapper: Wrapper): unknown {
  return withSignature(`F.${name}()`, wrapper, signatureOf(name, wrapper));
}

export function signatureOf(name: string, wrapper: Wrapper): string {
  return Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : declaredSignature(wrapper);
}

/** A wrapper's own parameters, read from its source, with its column under PySpark's name for that. */
function declaredSignature(wrapper: Wrapper): string {
  const list = /\(([^)]*)\)/.exec(String(wrapper))?.[1] ?? "";
  const names = list.split(",").map((parameter) => parameter.split("=")[0].trim());
  if (names.length === 1 && wrapper.length === 1) return "col";
  return names.map((name) => (name === "column" ? "col" : name.replace("...", "*"))).join(" ");
}

/** The functions of `F`, each held to its signature. */
export const BOUND_FUNCTIONS = Object.freeze(
  Object.fromEntries(Object.entries(functions).map(([name, original]) => [name, bound(name, original as never)])),
) as typeof functions;
