import { KindlabError } from "../../../core/errors/kindlab-error.js";
import {
  ArrayType,
  BOOLEAN,
  type DataType,
  MapType,
  STRING,
  StructField,
  StructType,
  VOID,
} from "../../../core/plan/data-type.js";
import { DEFAULT_SETTINGS, type Expression, literal, type Settings } from "../../../core/plan/expression.js";
import { coerce } from "../coercion/cast-rules.js";
import { commonType } from "../coercion/common-type.js";
import type { FunctionDefinition, Mismatch } from "../definition.js";
import type { KnownName } from "../known-names.js";
import { parameter, sameAsAll, takes, toCommonType } from "../parameters.js";
import { checkedMap } from "../sql-forms/map-sql.js";
import { fieldName, packStruct } from "../sql-forms/struct-sql.js";

const mapOf = (args: readonly Expression[]): MapType => args[0].type as MapType;
const everyOther = <Item>(items: readonly Item[], first: number): Item[] => items.filter((_, i) => i % 2 === first);

/** Stand-ins for the maps, with the one type that all their keys fit. */
export function withCommonKeys(maps: readonly Expression[]): Expression[] {
  const types = maps.map(({ type }) => (type.kind === "map" ? type : new MapType(VOID, VOID)));
  const key = commonType(
    types.map((it) => it.keyType),
    DEFAULT_SETTINGS,
  );
  if (key) return types.map((it) => literal(null, new MapType(key, it.valueType, it.valueContainsNull)));
  throw new KindlabError("DATATYPE_MISMATCH.MAP_ZIP_WITH_DIFF_TYPES", "The two maps' keys must share a type.");
}

/** A `unify` rule: a map's keys and the key that is looked for become their common type. */
export function withCommonKey([map, key]: readonly Expression[], settings: Settings, mismatch: Mismatch): Expression[] {
  const { keyType, valueType, valueContainsNull } = map.type as MapType;
  const [{ type }, wanted] = toCommonType([literal(null, keyType), key], settings, mismatch);
  return [coerce(map, new MapType(type, valueType, valueContainsNull), settings), wanted];
}

const isPairs = (type: DataType): boolean =>
  type.kind === "array" && type.elementType.kind === "struct" && type.elementType.length === 2;
const column = (rows: string, field: string): string =>
  `list_transform(${rows}, lambda item: struct_extract(item, '${field}'))`;

export const MAPS: readonly FunctionDefinition[] = [
  {
    name: "map" satisfies KnownName,
    parameters: [],
    rest: takes.any,
    unify(args, settings, mismatch) {
      if (args.length % 2 === 1) {
        throw new KindlabError("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", "A map takes keys and values in turn.");
      }
      const keys = toCommonType(everyOther(args, 0), settings, mismatch);
      const values = toCommonType(everyOther(args, 1), settings, mismatch);
      if (!keys.every((key) => takes.orderable.accept(key, settings))) {
        throw mismatch("INVALID_MAP_KEY_TYPE", "a map cannot be a key.");
      }
      return keys.flatMap((key, i) => [key, values[i]]);
    },
    returns(args, settings): DataType {
      const keys = everyOther(args, 0);
      const values = everyOther(args, 1);
      return new MapType(
        sameAsAll(keys, settings),
        sameAsAll(values, settings),
        values.some((it) => it.nullable),
      );
    },
    nullable: false,
    duckdb: (args, sql, call) =>
      args.length
        ? checkedMap(`[${everyOther(args, 0).join(", ")}]`, `[${everyOther(args, 1).join(", ")}]`, sql, call)
        : "map()",
  },
  {
    name: "map_keys",
    parameters: [takes.map],
    returns: (args) => new ArrayType(mapOf(args).keyType),
    duckdb: ([a]) => `map_keys(${a})`,
  },
  {
    name: "map_values",
    parameters: [takes.map],
    returns: (args) => new ArrayType(mapOf(args).valueType),
    duckdb: ([a]) => `map_values(${a})`,
  },
  {
    name: "map_entries",
    parameters: [takes.map],
    returns(args) {
      const { keyType, valueType, valueContainsNull } = mapOf(args);
      return new ArrayType(
        new StructType([
          new StructField("key", keyType, false),
          new StructField("value", valueType, valueContainsNull),
        ]),
        false,
      );
    },
    duckdb: ([map]) =>
      `list_transform(map_entries(${map}), lambda item: ${packStruct(["key", "value"].map((it) => `struct_extract(item, '${it}')`))})`,
  },
  {
    name: "map_contains_key",
    parameters: [takes.map, takes.orderable],
    unify: withCommonKey,
    returns: BOOLEAN,
    nullable: true,
    duckdb: ([map, key]) => `map_contains(${map}, ${key})`,
  },
  {
    name: "map_from_arrays",
    nullIntolerant: true,
    parameters: [takes.array, takes.array],
    returns(args) {
      const [keys, values] = args.map(({ type }) => type as ArrayType);
      return new MapType(keys.elementType, values.elementType, values.containsNull);
    },
    duckdb: ([keys, values], sql, call) => checkedMap(keys, values, sql, call),
  },
  {
    name: "map_from_entries",
    parameters: [parameter("an array of structs with two fields", isPairs)],
    returns([{ type }]) {
      const [key, value] = ((type as ArrayType).elementType as StructType).fields;
      return new MapType(key.dataType, value.dataType, value.nullable);
    },
    nullable: ([{ type, nullable }]) => nullable || (type as ArrayType).containsNull,
    duckdb: (args, sql, call) =>
      sql.once(
        args,
        (rows) =>
          `CASE WHEN list_count(${rows}) = len(${rows}) THEN ${checkedMap(column(rows, fieldName(0)), column(rows, fieldName(1)), sql, call)} END`,
      ),
  },
  {
    name: "map_concat",
    parameters: [],
    rest: takes.map,
    unify: toCommonType,
    returns: (args, settings) => (args.length ? sameAsAll(args, settings) : new MapType(STRING, STRING)),
    duckdb(maps, sql, call) {
      if (maps.length === 0) return "map()";
      const entries = maps.map((map) => `map_entries(${map})`).join(" || ");
      return sql.once([entries], (rows) => checkedMap(column(rows, "key"), column(rows, "value"), sql, call));
    },
  },
];
