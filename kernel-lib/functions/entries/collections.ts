import { KindlabError } from "../../errors/kindlab-error.js";
import { ArrayType, BOOLEAN, type DataType, INTEGER, MapType, STRING } from "../../plan/data-type.js";
import { type Expression, literal } from "../../plan/expression.js";
import { isScalar } from "../../plan/type-traits.js";
import { coerce } from "../cast-rules.js";
import type { FunctionDefinition } from "../definition.js";
import { inJavaScript } from "../in-javascript.js";
import { constant, constantOf, parameter, sameAsAll, sameAsFirst, takes, toCommonType } from "../parameters.js";
import { joinStrings } from "./strings.js";

const array = parameter("an array", (type) => type.kind === "array");
const map = parameter("a map", (type) => type.kind === "map");
export const collection = parameter("an array or a map", (type) => type.kind === "array" || type.kind === "map");

const arrayOf = (args: readonly Expression[]): ArrayType => args[0].type as ArrayType;
const mapOf = (args: readonly Expression[]): MapType => args[0].type as MapType;
const everyOther = <Item>(items: readonly Item[], first: number): Item[] => items.filter((_, i) => i % 2 === first);

function extreme(name: "min" | "max"): FunctionDefinition {
  return {
    name: `array_${name}`,
    parameters: [array],
    returns: (args) => arrayOf(args).elementType,
    nullable: true,
    duckdb: ([list]) => `list_${name}(${list})`,
  };
}

function elementAt(name: string): FunctionDefinition {
  return {
    name,
    parameters: [collection, takes.any],
    unify: ([from, key], settings) => [
      from,
      coerce(key, from.type.kind === "map" ? from.type.keyType : INTEGER, settings),
    ],
    returns: ([{ type }]) => (type.kind === "map" ? type.valueType : (type as ArrayType).elementType),
    nullable: true,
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
        const beyond = settings.ansi && name === "element_at" ? sql.fail(outside, index) : "NULL";
        return `CASE WHEN ${list} IS NULL THEN NULL WHEN ${index} = 0 THEN ${sql.fail(atZero)}
          WHEN abs(${index}) > len(${list}) THEN ${beyond} ELSE list_extract(${list}, ${index}) END`;
      });
    },
  };
}

export const COLLECTIONS: readonly FunctionDefinition[] = [
  {
    name: "concat",
    parameters: [],
    rest: takes.any,
    unify(args, settings, mismatch) {
      const isText = args.every(({ type }) => isScalar(type)) && args.some(({ type }) => type.kind !== "binary");
      if (isText) return args.map((arg) => coerce(arg, STRING, settings));
      if (args.every(({ type }) => /array|binary|void/.test(type.kind))) return toCommonType(args, settings, mismatch);
      throw mismatch("UNEXPECTED_INPUT_TYPE", "it joins strings, or arrays.");
    },
    returns: (args, settings) => (args.length ? sameAsAll(args, settings) : STRING),
    duckdb: (args) => `(${args.join(" || ") || "''"})`,
  },
  {
    name: "reverse",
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
    parameters: [collection],
    returns: INTEGER,
    nullable: ([value], { ansi }) => ansi && value.nullable,
    duckdb([value], _, { args, settings }) {
      const size = `${args[0].type.kind === "map" ? "cardinality" : "len"}(${value})`;
      return settings.ansi ? size : `coalesce(${size}, -1)`;
    },
  },
  {
    name: "array_contains",
    parameters: [array, takes.orderable],
    unify([list, value], settings, mismatch) {
      const { elementType, containsNull } = list.type as ArrayType;
      const [{ type }, wanted] = toCommonType([literal(null, elementType), value], settings, mismatch);
      return [coerce(list, new ArrayType(type, containsNull), settings), wanted];
    },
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
    parameters: [array, takes.integer],
    returns: (args) => arrayOf(args).elementType,
    nullable: true,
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
    duckdb: ([list], _, { args }) =>
      `list_sort(${list}, ${constantOf(args[1]) ? "'ASC', 'NULLS FIRST'" : "'DESC', 'NULLS LAST'"})`,
  },
  {
    name: "array_distinct",
    parameters: [array],
    returns: sameAsFirst,
    duckdb: (args, sql) =>
      sql.once(args, (list) => `list_filter(${list}, lambda item, place: list_position(${list}, item) = place)`),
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
    ],
    returns: STRING,
    duckdb: ([list, separator], sql) => joinStrings(list, separator, sql),
  },
  {
    name: "map",
    parameters: [takes.orderable, takes.any],
    rest: takes.any,
    unify(args, settings, mismatch) {
      if (args.length % 2 === 1)
        throw new KindlabError("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", "A map takes keys and values in turn.");
      const [keys, values] = [0, 1].map((first) => toCommonType(everyOther(args, first), settings, mismatch));
      return keys.flatMap((key, i) => [key, values[i]]);
    },
    returns(args, settings): DataType {
      const [keys, values] = [everyOther(args, 0), everyOther(args, 1)];
      return new MapType(
        sameAsAll(keys, settings),
        sameAsAll(values, settings),
        values.some((it) => it.nullable),
      );
    },
    nullable: false,
    duckdb: (args, sql) =>
      sql.once([`[${everyOther(args, 0).join(", ")}]`, `[${everyOther(args, 1).join(", ")}]`], (keys, values) => {
        const isNull = sql.fail(() => new KindlabError("NULL_MAP_KEY", "A map's key cannot be null."));
        const repeats = sql.fail(
          (all) => new KindlabError("DUPLICATED_MAP_KEY", `A map's keys must differ, but are ${all}.`),
          keys,
        );
        return `CASE WHEN list_count(${keys}) < len(${keys}) THEN ${isNull} WHEN list_unique(${keys}) < len(${keys}) THEN ${repeats} ELSE map(${keys}, ${values}) END`;
      }),
  },
  {
    name: "map_keys",
    parameters: [map],
    returns: (args) => new ArrayType(mapOf(args).keyType),
    duckdb: ([a]) => `map_keys(${a})`,
  },
  {
    name: "map_values",
    parameters: [map],
    returns: (args) => new ArrayType(mapOf(args).valueType),
    duckdb: ([a]) => `map_values(${a})`,
  },
];
