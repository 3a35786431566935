import { FIELD_SIZES } from "../../../core/datetime/interval.js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import {
  ArrayType,
  BOOLEAN,
  INTEGER,
  type IntervalType,
  LONG,
  StructField,
  StructType,
} from "../../../core/plan/data-type.js";
import { type Expression, literal, type Settings } from "../../../core/plan/expression.js";
import { isIntegral, isTemporal } from "../../../core/plan/type-traits.js";
import { coerce } from "../coercion/cast-rules.js";
import type { FunctionDefinition, Mismatch } from "../definition.js";
import { parameter, sameAsAll, sameAsFirst, takes, toCommonType } from "../parameters.js";
import { stopsAtNullFrom, stopsAtNullInFirst } from "../short-circuit.js";
import { shiftTime } from "../sql-forms/interval-sql.js";
import { packStruct } from "../sql-forms/struct-sql.js";
import { zoneOf } from "../sql-forms/time-zone-sql.js";

const { array, integer } = takes;
const arrayOf = ({ type }: Expression): ArrayType => type as ArrayType;
const listIsNull = ([list]: readonly Expression[]): boolean => list.nullable;
const withNulls = ([list]: readonly Expression[]): ArrayType => new ArrayType(arrayOf(list).elementType);

/** A `unify` rule: the first argument's elements and the last argument become their common type. */
export function withCommonElement(args: readonly Expression[], settings: Settings, mismatch: Mismatch): Expression[] {
  const { elementType, containsNull } = arrayOf(args[0]);
  const [{ type }, value] = toCommonType([literal(null, elementType), args[args.length - 1]], settings, mismatch);
  return [coerce(args[0], new ArrayType(type, containsNull), settings), ...args.slice(1, -1), value];
}

/** The first of each value that passes the test. DuckDB's `list_position` finds a null too. */
export const firstOfEach = (list: string, test = "true"): string =>
  `list_filter(${list}, lambda item, place: list_position(${list}, item) = place AND ${test})`;

function ofTwo(
  name: string,
  write: (a: string, b: string) => string,
  rule: Partial<FunctionDefinition>,
): FunctionDefinition {
  return {
    name,
    nullIntolerant: true,
    parameters: [array, array],
    unify: toCommonType,
    returns: sameAsAll,
    duckdb: (args, sql) =>
      sql.once(args, (a, b) => `CASE WHEN ${a} IS NOT NULL AND ${b} IS NOT NULL THEN ${write(a, b)} END`),
    ...rule,
  };
}

function withElement(
  name: string,
  rule: Partial<FunctionDefinition> & Pick<FunctionDefinition, "duckdb">,
): FunctionDefinition {
  return { name, parameters: [array, takes.any], unify: withCommonElement, returns: withNulls, ...rule };
}

const badStep = (): KindlabError =>
  new KindlabError("INVALID_ARGUMENT", "A sequence's step must lead from its start to its stop.");

const SEQUENCE: FunctionDefinition = {
  name: "sequence",
  nullIntolerant: true,
  parameters: [takes.any, takes.any, takes.any],
  optional: 1,
  unify(args, settings, mismatch) {
    if (
      args.every(({ type }) => isIntegral(type) || type.kind === "void") &&
      args.some(({ type }) => isIntegral(type))
    ) {
      return toCommonType(args, settings, mismatch);
    }
    const ends = toCommonType(args.slice(0, 2), settings, mismatch);
    if (isTemporal(ends[0].type) && (!args[2] || args[2].type.kind === "interval")) return [...ends, ...args.slice(2)];
    throw mismatch("SEQUENCE_WRONG_INPUT_TYPES", "it takes whole numbers, or two times and an interval.");
  },
  returns: ([{ type }]) => new ArrayType(type, false),
  duckdb([first, last, given], sql, { args, settings }) {
    const isTime = isTemporal(args[0].type);
    const inMonths = Boolean((args[2]?.type as IntervalType)?.inMonths);
    return sql.once([first, last, given ?? "0"], (start, stop, written) => {
      const unit = isTime ? FIELD_SIZES.day : 1;
      const step = given ? written : `(CASE WHEN ${start} <= ${stop} THEN 1 ELSE -1 END * ${unit})`;
      let values = `generate_series(${start}, ${stop}, ${step})`;
      if (isTime) {
        // Steps are counted generously, since months and days vary in length, and those past the stop are dropped.
        const span = inMonths ? `date_diff('month', ${start}, ${stop})` : `(epoch_us(${stop}) - epoch_us(${start}))`;
        const nthTime = shiftTime(start, `(nth * ${step})`, inMonths, zoneOf(args[0], settings), sql);
        const times = `list_transform(generate_series(0, ${span} // ${step} + 1), lambda nth: ${nthTime})`;
        values = `list_filter(${times}, lambda item: CAST(item AS ${sql.typeName(args[0].type)}) BETWEEN least(${start}, ${stop}) AND greatest(${start}, ${stop}))`;
      }
      return `CASE WHEN ${start} IS NULL OR ${stop} IS NULL OR ${step} IS NULL THEN NULL WHEN ${start} = ${stop} THEN [${start}]
        WHEN ${step} = 0 OR (${step} > 0) <> (${start} < ${stop}) THEN ${sql.fail(badStep)} ELSE ${values} END`;
    });
  },
};

const zipNames = (args: readonly Expression[]): string[] =>
  args.map((arg, i) => (arg.kind === "column" ? arg.attribute.name : String(i)));

export const ARRAYS: readonly FunctionDefinition[] = [
  SEQUENCE,
  ofTwo("array_union", (a, b) => firstOfEach(`(${a} || ${b})`), {}),
  ofTwo("array_intersect", (a, b) => firstOfEach(a, `list_position(${b}, item) IS NOT NULL`), {
    returns: (args) =>
      new ArrayType(
        arrayOf(args[0]).elementType,
        args.every((it) => arrayOf(it).containsNull),
      ),
  }),
  ofTwo("array_except", (a, b) => firstOfEach(a, `list_position(${b}, item) IS NULL`), { returns: sameAsFirst }),
  ofTwo(
    "arrays_overlap",
    (a, b) =>
      `CASE WHEN list_has_any(${a}, ${b}) THEN true WHEN len(${a}) = 0 OR len(${b}) = 0 OR list_count(${a} || ${b}) = len(${a} || ${b}) THEN false END`,
    { returns: BOOLEAN, nullable: (args) => args.some((it) => it.nullable || arrayOf(it).containsNull) },
  ),
  withElement("array_append", {
    shortCircuit: stopsAtNullInFirst(1),
    nullable: listIsNull,
    duckdb: ([list, item]) => `(${list} || [${item}])`,
  }),
  withElement("array_prepend", {
    shortCircuit: stopsAtNullInFirst(1),
    nullable: listIsNull,
    duckdb: ([list, item]) => `([${item}] || ${list})`,
  }),
  withElement("array_remove", {
    nullIntolerant: true,
    returns: sameAsFirst,
    duckdb: (args, sql) =>
      sql.once(
        args,
        (list, value) =>
          `CASE WHEN ${value} IS NOT NULL THEN list_filter(${list}, lambda item: item IS DISTINCT FROM ${value}) END`,
      ),
  }),
  withElement("array_position", {
    nullIntolerant: true,
    returns: LONG,
    duckdb: (args, sql) =>
      sql.reuse(
        args,
        (list, value) =>
          `CASE WHEN ${list} IS NOT NULL AND ${value} IS NOT NULL THEN coalesce(list_position(${list}, ${value}), 0) END`,
      ),
  }),
  withElement("array_insert", {
    shortCircuit: stopsAtNullInFirst(2),
    parameters: [array, integer, takes.any],
    nullable: ([list, place]) => list.nullable || place.nullable,
    duckdb: (args, sql) =>
      sql.once(args, (list, place, value) => {
        const atZero = sql.fail(
          () => new KindlabError("INVALID_INDEX_OF_ZERO", "array_insert counts from 1, or from -1 at the end."),
        );
        const inserted = (into: string): string =>
          `(list_resize(${into}, greatest(abs(${place}) - 1, 0)) || [${value}] || ${into}[abs(${place}):])`;
        return `CASE WHEN ${list} IS NULL THEN NULL WHEN ${place} = 0 THEN ${atZero} WHEN ${place} > 0 THEN ${inserted(list)} WHEN ${place} < 0 THEN list_reverse(${inserted(`list_reverse(${list})`)}) END`;
      }),
  }),
  {
    name: "array_compact",
    parameters: [array],
    returns: ([list]) => new ArrayType(arrayOf(list).elementType, false),
    duckdb: ([list]) => `list_filter(${list}, lambda item: item IS NOT NULL)`,
  },
  { name: "array_size", parameters: [array], returns: INTEGER, duckdb: ([list]) => `len(${list})` },
  {
    name: "array_repeat",
    shortCircuit: stopsAtNullFrom(1),
    parameters: [takes.any, integer],
    returns: ([{ type, nullable }]) => new ArrayType(type, nullable),
    nullable: ([, count]) => count.nullable,
    duckdb: (args, sql) => sql.once(args, (value, count) => `list_transform(range(${count}), lambda item: ${value})`),
  },
  {
    name: "flatten",
    parameters: [parameter("an array of arrays", (type) => type.kind === "array" && type.elementType.kind === "array")],
    returns: ([list]) => arrayOf(list).elementType,
    nullable: ([list]) => list.nullable || arrayOf(list).containsNull,
    duckdb: (args, sql) =>
      sql.reuse(args, (lists) => `CASE WHEN list_count(${lists}) = len(${lists}) THEN flatten(${lists}) END`),
  },
  {
    name: "slice",
    nullIntolerant: true,
    parameters: [array, integer, integer],
    returns: sameAsFirst,
    duckdb: (args, sql) =>
      sql.once(args, (list, start, count) => {
        const invalid = (part: string, rule: string): string =>
          sql.fail(() => new KindlabError(`INVALID_PARAMETER_VALUE.${part}`, rule));
        const from = `CASE WHEN ${start} > 0 THEN CAST(${start} AS BIGINT) ELSE len(${list}) + ${start} + 1 END`;
        return `CASE WHEN ${list} IS NULL OR ${start} IS NULL OR ${count} IS NULL THEN NULL WHEN ${start} = 0 THEN ${invalid("START", "slice counts from 1, or from -1 at the end.")}
          WHEN ${count} < 0 THEN ${invalid("LENGTH", "The length of a slice cannot be negative.")} WHEN ${from} < 1 THEN [] ELSE list_slice(${list}, ${from}, ${from} + ${count} - 1) END`;
      }),
  },
  {
    name: "arrays_zip",
    parameters: [array],
    rest: array,
    returns: (args) =>
      new ArrayType(
        new StructType(zipNames(args).map((name, i) => new StructField(name, arrayOf(args[i]).elementType))),
        false,
      ),
    duckdb: (args, sql) =>
      sql.once(args, (...lists) => {
        const places = `generate_series(1, greatest(${lists.map((list) => `len(${list})`).join(", ")}))`;
        const rows = `list_transform(${places}, lambda place: ${packStruct(lists.map((list) => `list_extract(${list}, place)`))})`;
        return `CASE WHEN ${lists.join(" IS NOT NULL AND ")} IS NOT NULL THEN ${rows} END`;
      }),
  },
];
