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

/** A wrapper's own parameters, read from its source. */
function declaredSignature(wrapper: Wrapper): string {
  const parameterList = /\(([^)]*)\)/.exec(String(wrapper))?.[1] ?? "";
  return parameterList.split(",").map(keywordOf).join(" ");
}

/** PySpark's spelling of a parameter such as `width = 2` or `...cols`. */
function keywordOf(parameter: string): string {
  const name = parameter.split("=")[0].trim();
  return name === "column" ? "col" : name.replace("...", "*");
}

/** The functions of `F`, each held to its signature. */
export const BOUND_FUNCTIONS = Object.freeze(
  Object.fromEntries(Object.entries(functions).map(([name, original]) => [name, bound(name, original as never)])),
) as typeof functions;
