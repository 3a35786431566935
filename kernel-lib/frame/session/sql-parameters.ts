import { invalidArgument, KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import type { Settings } from "../../core/plan/expression.js";
import { describeValue, isRecord, isValidDate } from "../../core/values/conform-value.js";
import { resolved, type Syntax } from "../../query/analysis/syntax.js";
import type { Parameters } from "../../query/sql/parser.js";
import { resolveConstant } from "../../query/sql/planner/inline-tables.js";
import { type Operand, operandSyntax } from "../column/column.js";
import { isOptions } from "../column/is-options.js";

/** A DataFrame, by the one thing that is asked of it here. */
type HasSession = { readonly sparkSession: object };

/** Values for `:name` parameters by name, or for `?` parameters in order. A DataFrame is refused, with the way out. */
export type SqlArguments = Readonly<Record<string, Operand | HasSession>> | readonly Operand[];

/** Turns each value into a constant, so that no text in it is ever read as SQL. */
export function sqlParameters(
  text: string,
  given: SqlArguments | { args: SqlArguments } | undefined,
  settings: Settings,
): Parameters {
  const args = (isKeyword(given) ? given.args : given) ?? [];
  if (!Array.isArray(args) && !isRecord(args)) {
    throw invalidArgument(`A query's parameters come in an object or an array, not ${describeValue(args)}.`);
  }
  const entries: [string | number, Operand | HasSession][] = Array.isArray(args)
    ? [...args.entries()]
    : Object.entries(args);
  const present = entries.filter(([, value]) => value !== undefined);
  const parameters = new Map(present.map(([key, value]) => [key, constantOf(key, value, settings)]));
  if (parameters.size > 0) refuseBraces(text, parameters);
  return parameters;
}

function constantOf(key: string | number, value: Operand | HasSession, settings: Settings): Syntax {
  if (isFrame(value)) {
    throw unsupported(
      `A DataFrame as a query's parameter, as in {${key}},`,
      `Call createOrReplaceTempView("${key}") on it, and write ${key} in the query. A value's parameter is written :name.`,
    );
  }
  if (isValidDate(value)) return operandSyntax(value);
  try {
    return resolved(resolveConstant(operandSyntax(value), settings));
  } catch (cause) {
    if (!(cause instanceof KindlabError)) throw cause;
    const name = typeof key === "number" ? key + 1 : `:${key}`;
    throw new KindlabError("INVALID_SQL_ARG", `Parameter ${name} must be a plain value. ${cause.detail}`, { cause });
  }
}

/** Quoted text, a comment, or a name in braces, which it captures. */
const BRACES = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|--[^\n]*|\/\*.*?\*\/|(?<!\$)\{(\w+)\}/gs;

/** PySpark also formats the query as Python formats text. */
function refuseBraces(text: string, parameters: Parameters): void {
  if (!text.includes("{")) return;
  for (const [, name] of text.matchAll(BRACES)) {
    if (parameters.has(name)) throw unsupported(`A parameter in braces, {${name}},`, `Write :${name} in its place.`);
  }
}

const isFrame = (value: unknown): value is HasSession => "sparkSession" in Object(value);

function isKeyword(given: unknown): given is { args: SqlArguments } {
  if (!isRecord(given) || Object.keys(given).join() !== "args") return false;
  const { args } = given as { args: unknown };
  return args == null || Array.isArray(args) || isOptions(args);
}
