import { resolved, type Syntax } from "../analysis/syntax.js";
import { isOptions } from "../dataframe/arguments.js";
import { type Operand, operandSyntax } from "../dataframe/column.js";
import { invalidArgument, KindlabError, unsupported } from "../errors/kindlab-error.js";
import type { Settings } from "../plan/expression.js";
import type { Parameters } from "../sql/parser.js";
import { resolveConstant } from "../sql/planner/inline-tables.js";
import { describeValue, isRecord } from "../values/conform-value.js";

/** Values for `:name` parameters by name, or for `?` parameters in order. */
export type SqlArguments = Readonly<Record<string, Operand>> | readonly Operand[];

/** Turns each value into a constant, so that no text in it is ever read as SQL. */
export function sqlParameters(
  given: SqlArguments | { args: SqlArguments } | undefined,
  settings: Settings,
): Parameters {
  const args = (isKeyword(given) ? given.args : given) ?? [];
  if (!Array.isArray(args) && !isRecord(args)) {
    throw invalidArgument(`A query's parameters come in an object or an array, not ${describeValue(args)}.`);
  }
  const entries: [string | number, Operand][] = Array.isArray(args) ? [...args.entries()] : Object.entries(args);
  const constant = (key: string | number, value: Operand): Syntax => {
    if (isFrame(value)) {
      throw unsupported(
        `A DataFrame as a query's parameter, as in {${key}},`,
        `Call createOrReplaceTempView("${key}") on it, and write ${key} in the query. A value's parameter is written :name.`,
      );
    }
    try {
      return resolved(resolveConstant(operandSyntax(value), settings));
    } catch (cause) {
      if (!(cause instanceof KindlabError)) throw cause;
      const name = typeof key === "number" ? key + 1 : `:${key}`;
      throw new KindlabError("INVALID_SQL_ARG", `Parameter ${name} must be a plain value. ${cause.detail}`, { cause });
    }
  };
  return new Map(entries.filter(([, value]) => value !== undefined).map(([key, value]) => [key, constant(key, value)]));
}

const isFrame = (value: unknown): boolean => "sparkSession" in Object(value);

function isKeyword(given: unknown): given is { args: SqlArguments } {
  if (!isRecord(given) || Object.keys(given).join() !== "args") return false;
  const { args } = given as { args: unknown };
  return args == null || Array.isArray(args) || isOptions(args);
}
