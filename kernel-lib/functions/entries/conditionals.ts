import { BOOLEAN } from "../../plan/data-type.js";
import { coerce } from "../cast-rules.js";
import type { FunctionDefinition } from "../definition.js";
import { sameAsAll, takes, toCommonType } from "../parameters.js";

/** The arguments of `case` are conditions and results in turn, then any ELSE. */
const isResult = (_: unknown, i: number, all: readonly unknown[]): boolean => i % 2 === 1 || i === all.length - 1;

function writeCase(args: readonly string[]): string {
  const keyword = (i: number): string => (i % 2 === 1 ? "THEN" : i === args.length - 1 ? "ELSE" : "WHEN");
  return `CASE ${args.map((arg, i) => `${keyword(i)} ${arg}`).join(" ")} END`;
}

export const CONDITIONALS: readonly FunctionDefinition[] = [
  {
    name: "case",
    parameters: [takes.any, takes.any],
    rest: takes.any,
    unify(args, settings, mismatch) {
      const results = toCommonType(args.filter(isResult), settings, mismatch);
      return args.map((arg, i) => {
        if (isResult(arg, i, args)) return results[Math.floor(i / 2)];
        if (arg.type.kind === "boolean" || arg.type.kind === "void") return coerce(arg, BOOLEAN, settings);
        throw mismatch("UNEXPECTED_INPUT_TYPE", `each WHEN must be a condition, but one is ${arg.type.sql}.`);
      });
    },
    returns: (args, settings) => sameAsAll(args.filter(isResult), settings),
    nullable: (args) => args.length % 2 === 0 || args.filter(isResult).some((arg) => arg.nullable),
    label: writeCase,
    duckdb: writeCase,
  },
  {
    name: "coalesce",
    parameters: [takes.any],
    rest: takes.any,
    unify: toCommonType,
    returns: sameAsAll,
    nullable: (args) => args.every((arg) => arg.nullable),
    duckdb: (args) => `coalesce(${args.join(", ")})`,
  },
];
