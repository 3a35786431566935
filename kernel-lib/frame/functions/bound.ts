import { withSignature } from "../column/keyword-arguments.js";
import * as functions from "./index.js";
import { FUNCTIONS } from "./pyspark-parameters.js";

function bound(name: string, original: (...args: unknown[]) => unknown): unknown {
  const usual = original.length === 0 ? "" : "col";
  return withSignature(`F.${name}()`, original, Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : usual);
}

/** The functions of `F`, each held to its signature. */
export const BOUND_FUNCTIONS = Object.freeze(
  Object.fromEntries(Object.entries(functions).map(([name, original]) => [name, bound(name, original as never)])),
) as typeof functions;
