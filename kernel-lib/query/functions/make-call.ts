import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { BOOLEAN, INTEGER, STRING, VOID } from "../../core/plan/data-type.js";
import { type Call, type Expression, literal, type Settings } from "../../core/plan/expression.js";
import { coerce } from "./coercion/cast-rules.js";
import type { Maker, Mismatch, Parameter, Signature, Variable } from "./definition.js";
import { asLambda } from "./entries/lambdas.js";
import { labelOf } from "./label.js";
import { entryOf } from "./table.js";

/** Applies a function's type rule: checks and casts the arguments, and finds the result's type. */
export function makeCall(givenName: string, given: readonly Expression[], settings: Settings): Call {
  const name = givenName.toLowerCase();
  const entry = entryOf(givenName);
  const overloaded = entry.overload?.(given, makerFor(settings), name);
  if (overloaded) return overloaded;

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
    const arg = lambda ? asLambda(value, requiredVariables(lambda, written.slice(0, i)), settings) : value;
    const fitted = parameter.accept(arg, settings);
    if (fitted) return fitted;
    if (parameter.isLacking?.(arg, settings)) {
      throw unsupported(
        `Computing argument ${i + 1} of \`${label()}\``,
        `Write a plain value in place of \`${labelOf(arg)}\`.`,
      );
    }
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

/** The variables that a lambda must name, given the arguments before it. */
function requiredVariables(lambda: NonNullable<Parameter["lambda"]>, earlier: readonly Expression[]): Variable[] {
  const variables = lambda.variables(earlier);
  return variables.slice(0, variables.length - lambda.optional);
}

function asExpression(value: Parameters<Maker>[1]): Expression {
  if (value === null) return literal(null, VOID);
  if (typeof value === "object") return value;
  if (typeof value === "string") return literal(value, STRING);
  return literal(value, typeof value === "number" ? INTEGER : BOOLEAN);
}

/** A builder of calls under these settings. */
export function makerFor(settings: Settings): Maker {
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
    (name: string, ...args: Parameters<Maker>[1][]) => makeCall(name, args.map(asExpression), settings),
    helpers,
  );
}

function withDefaults(signature: Signature, given: readonly Expression[]): readonly Expression[] {
  const { name, parameters, defaults = [], optional = defaults.length, rest } = signature;
  const least = parameters.length - optional;
  const most = parameters.length;
  if (given.length < least || (given.length > most && !rest)) {
    const range = least === most ? least : `${least} to ${most}`;
    const wanted = rest ? `at least ${least}` : range;
    const noun = most === 1 ? "argument" : "arguments";
    throw new KindlabError(
      "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
      `\`${name}\` takes ${wanted} ${noun}, but was given ${given.length}.`,
    );
  }
  return given.length < most ? [...given, ...defaults.slice(given.length - most)] : given;
}
