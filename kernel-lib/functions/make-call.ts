import { KindlabError } from "../errors/kindlab-error.js";
import { VOID } from "../plan/data-type.js";
import type { Call, Expression, Settings } from "../plan/expression.js";
import type { FunctionDefinition, Mismatch } from "./definition.js";
import { labelOf } from "./label.js";
import { definitionOf } from "./table.js";

/** Applies a function's type rule: checks and casts the arguments, and finds the result's type. */
export function makeCall(name: string, given: readonly Expression[], settings: Settings): Call {
  const definition = definitionOf(name);
  const base = { kind: "call", name: name.toLowerCase(), role: definition.role ?? "scalar", settings } as const;
  const written = withDefaults(definition, given);
  const mismatch: Mismatch = (kind, reason) => {
    const label = labelOf({ ...base, args: written, type: VOID, nullable: true });
    return new KindlabError(`DATATYPE_MISMATCH.${kind}`, `Cannot compute \`${label}\`: ${reason}`);
  };

  const accepted = written.map((arg, i) => {
    const parameter = definition.parameters[i] ?? definition.rest;
    const fitted = parameter.accept(arg, settings);
    if (fitted) return fitted;
    throw mismatch(
      "UNEXPECTED_INPUT_TYPE",
      `it needs ${parameter.expects}, but \`${labelOf(arg)}\` is ${arg.type.sql}.`,
    );
  });
  const args = definition.unify?.(accepted, settings, mismatch) ?? accepted;
  const { returns, nullable = base.role !== "scalar" || args.some((arg) => arg.nullable) } = definition;
  return Object.freeze({
    ...base,
    args,
    type: typeof returns === "function" ? returns(args, settings) : returns,
    nullable: typeof nullable === "function" ? nullable(args, settings) : nullable,
  });
}

function withDefaults(definition: FunctionDefinition, given: readonly Expression[]): readonly Expression[] {
  const { name, parameters, defaults = [], optional = defaults.length, rest } = definition;
  const [least, most] = [parameters.length - optional, parameters.length];
  if (given.length < least || (given.length > most && !rest)) {
    const wanted = rest ? `at least ${least}` : least === most ? least : `${least} to ${most}`;
    throw new KindlabError(
      "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
      `\`${name}\` takes ${wanted} argument${most === 1 ? "" : "s"}, but was given ${given.length}.`,
    );
  }
  return given.length < most ? [...given, ...defaults.slice(given.length - most)] : given;
}
