import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { ArrayType, BOOLEAN, INTEGER, STRING, VOID } from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { isIntegral, isNumeric, isScalar } from "../../../core/plan/type-traits.js";
import { childrenOf } from "../../../core/plan/walk-expression.js";
import { canCast, coerce } from "../coercion/cast-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition } from "../definition.js";
import type { KnownName } from "../known-names.js";
import { isTryFunction } from "../known-names.js";
import { onBytes } from "../overloads.js";
import { constant, parameter, sameAsAll, sameAsFirst, takes, toCommonType } from "../parameters.js";
import { inJavaScript } from "../sql-forms/in-javascript.js";
import { extremeOf, sortedList } from "../sql-forms/order-key-sql.js";
import { firstOfEach, withCommonElement } from "./arrays.js";
import { withCommonKey } from "./maps.js";
import { findsValueOrFails, holdsValueAt } from "./nested.js";
import { joinStrings } from "./strings.js";

const { array, collection } = takes;

const arrayOf = (args: readonly Expression[]): ArrayType => args[0].type as ArrayType;

function extreme(name: "min" | "max"): FunctionDefinition {
  return {
    name: `array_${name}`,
    parameters: [array],
    returns: (args) => arrayOf(args).elementType,
    nullable: true,
    duckdb: ([list], sql, { type }) => extremeOf(name, list, type, sql),
  };
}

function elementAt(name: string): FunctionDefinition {
  const isStrict = !isTryFunction(name);
  return {
    name,
    nullIntolerant: true,
    parameters: [collection, takes.any],
    unify([from, key], settings, mismatch) {
      const type = from.type.kind === "map" ? from.type.keyType : INTEGER;
      if (from.type.kind === "map" && isNumeric(type) && isNumeric(key.type)) {
        return withCommonKey([from, key], settings, mismatch);
      }
      const isFraction = from.type.kind === "array" && isNumeric(key.type) && !isIntegral(key.type);
      if (!isFraction && canCast(key.type, type, "ansi")) return [from, coerce(key, type, settings)];
      throw mismatch("UNEXPECTED_INPUT_TYPE", `${key.type.sql} cannot be a key of ${from.type.sql}.`);
    },
    returns: ([{ type }]) => (type.kind === "map" ? type.valueType : (type as ArrayType).elementType),
    nullable: ([from, key], settings) => {
      if (isStrict && findsValueOrFails([from, key], settings)) return false;
      const place = Number(constantOf(key));
      return !holdsValueAt(from, place > 0 ? place - 1 : childrenOf(from).length + place);
    },
    duckdb(values, sql, { args, settings }) {
      if (args[0].type.kind === "map") return `map_extract_value(${values.join(", ")})`;
      const atZero = (): KindlabError =>
        new KindlabError("INVALID_INDEX_OF_ZERO", `${name} counts from 1, or from -1 at the end.`);
      const outside = (index: string): KindlabError =>
        new KindlabError(
          "INVALID_ARRAY_INDEX_IN_ELEMENT_AT",
          `An array has no element ${index}. Use try_element_at to get null instead.`,
        );
      return sql.reuse(values, (list, index) => {
        const beyond = settings.ansi && isStrict ? sql.fail(outside, index) : "NULL";
        return `CASE WHEN ${list} IS NULL THEN NULL WHEN ${index} = 0 THEN ${sql.fail(atZero)}
          WHEN abs(CAST(${index} AS BIGINT)) > len(${list}) THEN ${beyond} ELSE list_extract(${list}, ${index}) END`;
      });
    },
  };
}

export const COLLECTIONS: readonly FunctionDefinition[] = [
  {
    name: "concat" satisfies KnownName,
    parameters: [],
    rest: takes.any,
    unify(args, settings, mismatch) {
      const isText = args.every(({ type }) => isScalar(type)) && args.some(({ type }) => type.kind !== "binary");
      if (isText) return args.map((arg) => coerce(arg, STRING, settings));
      const areSequences = args.every(({ type: { kind } }) => kind === "array" || kind === "binary" || kind === "void");
      if (areSequences) return toCommonType(args, settings, mismatch);
      throw mismatch("UNEXPECTED_INPUT_TYPE", "it joins strings, or arrays.");
    },
    returns: (args, settings) => (args.length ? sameAsAll(args, settings) : STRING),
    duckdb: (args) => `(${args.join(" || ") || "''"})`,
  },
  {
    name: "reverse",
    overload: onBytes(),
    parameters: [
      parameter("a string or an array", (type) => type.kind === "string" || type.kind === "array", STRING, isScalar),
    ],
    returns: sameAsFirst,
    duckdb: (args, sql, call) =>
      call.type.kind === "array"
        ? `list_reverse(${args[0]})`
        : inJavaScript((text: string) => [...text].reverse().join(""))(args, sql, call),
  },
  {
    name: "size",
    aliases: ["cardinality"],
    parameters: [parameter(collection.expects, ({ kind }) => kind === "array" || kind === "map", new ArrayType(VOID))],
    returns: INTEGER,
    nullable: ([value], { sizeOfNull }) => !sizeOfNull && value.nullable,
    duckdb([value], _, { args, settings }) {
      const size = `${args[0].type.kind === "map" ? "cardinality" : "len"}(${value})`;
      return settings.sizeOfNull ? `coalesce(${size}, -1)` : size;
    },
  },
  {
    name: "array_contains",
    nullIntolerant: true,
    parameters: [array, takes.orderable],
    unify: withCommonElement,
    returns: BOOLEAN,
    nullable: (args) => arrayOf(args).containsNull || args.some((arg) => arg.nullable),
    duckdb: (args, sql) =>
      sql.reuse(
        args,
        (list, value) =>
          `(list_contains(${list}, ${value}) OR CASE WHEN list_count(${list}) = len(${list}) THEN false END)`,
      ),
  },
  elementAt("element_at"),
  elementAt("try_element_at"),
  {
    name: "get",
    nullIntolerant: true,
    parameters: [array, takes.integer],
    returns: (args) => arrayOf(args).elementType,
    nullable: ([from, index]) => !holdsValueAt(from, Number(constantOf(index) ?? -1)),
    duckdb: (args, sql) =>
      sql.reuse(
        args,
        (list, index) => `CASE WHEN ${index} >= 0 THEN list_extract(${list}, CAST(${index} AS BIGINT) + 1) END`,
      ),
  },
  extreme("min"),
  extreme("max"),
  {
    name: "sort_array",
    parameters: [array, constant(takes.boolean)],
    defaults: [literal(true, BOOLEAN)],
    returns: sameAsFirst,
    duckdb([list], sql, { args }) {
      if (constantOf(args[1]) === null) return "NULL";
      const ascends = Boolean(constantOf(args[1]));
      return sortedList(list, arrayOf(args).elementType, sql, { descending: !ascends, nullsFirst: ascends });
    },
  },
  {
    name: "array_distinct",
    parameters: [array],
    returns: sameAsFirst,
    duckdb: (args, sql) => sql.once(args, (list) => firstOfEach(list)),
  },
  {
    name: "array_join",
    parameters: [
      parameter(
        "an array of strings",
        (type) => type.equals(new ArrayType(STRING)),
        new ArrayType(STRING),
        (type) => type.kind === "array",
      ),
      takes.string,
      takes.string,
    ],
    optional: 1,
    returns: STRING,
    duckdb([list, separator, forNull], sql) {
      if (!forNull) return joinStrings(list, separator, sql);
      const filled = sql.once(
        [list, forNull],
        (items, mark) =>
          `CASE WHEN ${mark} IS NOT NULL THEN list_transform(${items}, lambda item: coalesce(item, ${mark})) END`,
      );
      return joinStrings(filled, separator, sql);
    },
  },
];
