import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { BOOLEAN, INTEGER, STRING, VOID } from "../../core/plan/data-type.js";
import { type Call, type Expression, literal, type Settings } from "../../core/plan/expression.js";
import { coerce } from "./coercion/cast-rules.js";
import type { Maker, Mismatch, Signature } from "./definition.js";
import { asLambda } from "./entries/lambdas.js";
import { labelOf } from "./label.js";
import { entryOf } from "./table.js";

/** Applies a function's type rule: checks and casts the arguments, and finds the result's type. */
export function makeCall(givenName: string, given: readonly Expression[], settings: Settings): Call {
  const name = givenName.toLowerCase();
  const entry = entryOf(givenName);
  const other = entry.overload?.(given, makerFor(settings), name);
  if (other) return other;

  const written = withDefaults(entry, given);
  const base = { kind: "call", name, role: entry.role ?? "scalar", settings } as const;
  const label = (): string => {
    if (!("expand" in entry)) return labelOf({ ...base, args: written, type: VOID, nullable: true });
    return entry.label?.(written.map(labelOf), name) ?? `${name}(${written.map(labelOf).join(", ")})`;
  };
  const mismatch: Mismatch = (kind, reason) =>
    new KindlabError(`DATATYPE_MISMATCH.${kind}`, `Cannot compute \`${label()}\`: ${reason}`);

  const accepted = written.map((value, i) => {
    const parameter = entry.parameters[i] ?? entry.rest;
    const { lambda } = parameter;
    const variables = lambda?.variables(written.slice(0, i)).slice(0, -lambda.optional || undefined);
    const arg = variables ? asLambda(value, variables, settings) : value;
    const fitted = parameter.accept(arg, settings);
    if (fitted) return fitted;
    if (parameter.isLacking?.(arg, settings))
      throw unsupported(
        `Computing argument ${i + 1} of \`${label()}\``,
        `Write a plain value in place of \`${labelOf(arg)}\`.`,
      );
    throw mismatch(
      "UNEXPECTED_INPUT_TYPE",
      `it needs ${parameter.expects}, but \`${labelOf(arg)}\` is ${arg.type.sql}.`,
    );
  });
  if ("expand" in entry) {
    const make = makerFor(settings);
    return make.named(label(), entry.expand(accepted, make), entry.nullable);
  }
  const args = entry.unify?.(accepted, settings, mismatch) ?? accepted;
  const { returns, nullable = base.role !== "scalar" || args.some((arg) => arg.nullable) } = entry;
  return Object.freeze({
    ...base,
    args,
    type: typeof returns === "function" ? returns(args, settings) : returns,
    nullable: typeof nullable === "function" ? nullable(args, settings) : nullable,
  });
}

export function makerFor(settings: Settings): Maker {
  const operand = (it: Parameters<Maker>[1]): Expression => {
    if (it !== null && typeof it === "object") return it;
    return literal(
      it,
      it === null ? VOID : typeof it === "string" ? STRING : typeof it === "number" ? INTEGER : BOOLEAN,
    );
  };
  const helpers: Pick<Maker, keyof Maker> = {
    settings,
    labelOf,
    with: (changes) => makerFor({ ...settings, ...changes }),
    cast: (value, type) => coerce(value, type, settings),
    named: (label, value, nullable = value.nullable) =>
      Object.freeze({ ...makeCall("named as", [value, literal(label, STRING)], settings), nullable }),
    orNull: (value) => helpers.named(labelOf(value), value, true),
  };
  return Object.assign(
    (name: string, ...args: Parameters<Maker>[1][]) => makeCall(name, args.map(operand), settings),
    helpers,
  );
}

function withDefaults(signature: Signature, given: readonly Expression[]): readonly Expression[] {
  const { name, parameters, defaults = [], optional = defaults.length, rest } = signature;
  const least = parameters.length - optional;
  const most = parameters.length;
  if (given.length < least || (given.length > most && !rest)) {
    const wanted = rest ? `at least ${least}` : least === most ? least : `${least} to ${most}`;
    throw new KindlabError(
      "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
      `\`${name}\` takes ${wanted} argument${most === 1 ? "" : "s"}, but was given ${given.length}.`,
    );
  }
  return given.length < most ? [...given, ...defaults.slice(given.length - most)] : given;
}
