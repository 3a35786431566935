import { BOOLEAN, DOUBLE, INTEGER, VOID } from "../../../core/plan/data-type.js";
import { literal, type WindowFrame } from "../../../core/plan/expression.js";
import { canCast, coerce } from "../coercion/cast-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition } from "../definition.js";
import type { KnownName } from "../known-names.js";
import { warnOfLostFraction } from "../lost-fraction.js";
import { constant, sameAsFirst, takes } from "../parameters.js";

const RUNNING: WindowFrame = { unit: "rows", start: Number.NEGATIVE_INFINITY, end: 0 };
const NEXT_ROW = literal(1, INTEGER);
const NO_DEFAULT = literal(null, VOID);

function ranking(name: string): FunctionDefinition {
  return {
    name,
    role: "window",
    parameters: [],

    returns: INTEGER,
    nullable: false,
    frame: () => RUNNING,
    label: () => `${name.toUpperCase()}()`,
    duckdb: (args, sql) => `${name}(${args.join(", ")}) ${sql.over}`,
  };
}

/** Spark lets the sort keys be repeated as a rank's arguments, and ignores them. */
function rank(name: string): FunctionDefinition {
  return { ...ranking(name), overload: (args, make) => (args.length > 0 ? make(name) : undefined) };
}

/** `lag` or `lead`. `direction` is the sign of its offset. */
function offsetFunction(name: string, direction: number): FunctionDefinition {
  return {
    name,
    role: "window",
    readsOffsetRow: true,
    parameters: [takes.any, constant(takes.integer), takes.any, constant(takes.boolean)],
    defaults: [NEXT_ROW, NO_DEFAULT, literal(false, BOOLEAN)],
    unify([value, offset, fallback, ignoresNulls], settings, mismatch) {
      if (constantOf(offset) === null) throw mismatch("UNEXPECTED_NULL", "its offset cannot be null.");
      if (!canCast(fallback.type, value.type, "ansi")) {
        throw mismatch("UNEXPECTED_INPUT_TYPE", `its default must be ${value.type.sql}, like its value.`);
      }
      if (fallback.kind === "literal") {
        const column = value.kind === "column" ? value.attribute.name : "value";
        warnOfLostFraction(name, Number(fallback.value), { name: column, type: value.type });
      }
      return [value, offset, coerce(fallback, value.type, settings), ignoresNulls];
    },
    returns: sameAsFirst,
    nullable: ([value, , fallback]) => value.nullable || fallback.nullable,
    ordered: true,
    frame(args) {
      const offset = direction * Number(constantOf(args[1]));
      return { unit: "rows", start: offset, end: offset };
    },
    label: (args) => `${name}(${args.slice(0, 3).join(", ")})`,
    duckdb([value, offset, fallback], sql, { args }) {
      // At an offset of 0 Spark gives the row's own value, even if that is null.
      const ignoresNulls = constantOf(args[3]) && constantOf(args[1]) !== 0;
      const nullTreatment = ignoresNulls ? " IGNORE NULLS" : "";
      return `${name}(${value}, ${offset}, ${fallback}${nullTreatment}) ${sql.over}`;
    },
  };
}

/** What SQL's IGNORE NULLS makes of a call of `lag` or `lead`. */
function ignoringNulls(name: string, direction: number): FunctionDefinition {
  return {
    ...offsetFunction(name, direction),
    name: `${name} ignore nulls`,
    overload(args, make) {
      const [value, offset = NEXT_ROW, fallback = NO_DEFAULT] = args;
      return value && args.length <= 3 ? make(name, value, offset, fallback, true) : make(name, ...args);
    },
  };
}

export const WINDOWS: readonly FunctionDefinition[] = [
  { ...ranking("row_number" satisfies KnownName), ordered: true, label: undefined },
  rank("rank"),
  rank("dense_rank"),
  { ...rank("percent_rank"), returns: DOUBLE },
  { ...ranking("cume_dist"), returns: DOUBLE, label: undefined, frame: () => ({ ...RUNNING, unit: "range" }) },
  {
    ...ranking("ntile"),
    parameters: [constant(takes.integer)],
    defaults: [literal(1, INTEGER)],
    unify(args, _, mismatch) {
      if (Number(constantOf(args[0])) < 1) throw mismatch("VALUE_OUT_OF_RANGE", "it needs at least one bucket.");
      return args;
    },
    ordered: true,
    label: undefined,
  },
  { ...offsetFunction("lag", -1), ignoreNulls: "variant" },
  { ...offsetFunction("lead", 1), ignoreNulls: "variant" },
  ignoringNulls("lag", -1),
  ignoringNulls("lead", 1),
  {
    name: "nth_value",
    ignoreNulls: "argument",
    role: "window",
    parameters: [takes.any, constant(takes.integer), constant(takes.boolean)],
    optional: 1,
    unify(args, _, mismatch) {
      if (Number(constantOf(args[1])) < 1) throw mismatch("VALUE_OUT_OF_RANGE", "it counts from 1.");
      return args;
    },
    returns: sameAsFirst,
    ordered: true,
    label: ([value, place, skipsNulls]) =>
      `nth_value(${value}, ${place})${skipsNulls === "true" ? " ignore nulls" : ""}`,
    duckdb([value, place], sql, { args }) {
      const ignoresNulls = args[2] && constantOf(args[2]);
      const where = ignoresNulls ? `${value} IS NOT NULL` : undefined;
      return `list_extract(${sql.aggregate("list", [value], { where })}, ${place})`;
    },
  },
];
