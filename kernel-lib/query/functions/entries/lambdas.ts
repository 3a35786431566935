import { KindlabError } from "../../../core/errors/kindlab-error.js";
import { ArrayType, BOOLEAN, type DataType, INTEGER, MapType, VOID } from "../../../core/plan/data-type.js";
import { type Call, type Expression, literal, type Settings } from "../../../core/plan/expression.js";
import { isOrderable } from "../../../core/plan/type-traits.js";
import { coerce } from "../coercion/cast-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition, Parameter, SqlWriter, Variable } from "../definition.js";
import { isCallOf, type KnownName } from "../known-names.js";
import { parameter, sameAsFirst, takes } from "../parameters.js";
import { stopsAtNullInFirst } from "../short-circuit.js";
import { checkedMap } from "../sql-forms/map-sql.js";
import { sortedList } from "../sql-forms/order-key-sql.js";
import { withCommonKeys } from "./maps.js";

// A lambda is a call of `lambdafunction` on its body and its variables. A variable is numbered by its depth.

export const LAMBDA = "lambdafunction" satisfies KnownName;
export const VARIABLE = "namedlambdavariable" satisfies KnownName;

export function variable(depth: number, { type, nullable }: Variable, settings: Settings): Call {
  return Object.freeze({
    kind: "call",
    role: "scalar",
    name: VARIABLE,
    args: [literal(depth, INTEGER)],
    settings,
    type,
    nullable,
  });
}

/** Beyond the depth of any lambda that is written out. */
const UNNAMED_DEPTH = 2000;

/** As in Spark, a plain value in a lambda's place is the body of one that uses no variable. */
export function asLambda(body: Expression, given: readonly Variable[], settings: Settings): Expression {
  if (isCallOf(body, LAMBDA)) return body;
  const variables = given.map((it, i) => variable(UNNAMED_DEPTH + i, it, settings));
  const { type, nullable } = body;
  return Object.freeze({
    kind: "call",
    role: "scalar",
    name: LAMBDA,
    args: [body, ...variables],
    settings,
    type,
    nullable,
  });
}

export const variableName = (it: Expression): string => `x${constantOf((it as Call).args[0])}`;
const variablesOf = (lambda: Expression): string[] => (lambda as Call).args.slice(1).map(variableName);

/** `variables` is given the arguments before it. The last `optional` of them need not be named. */
function lambda(variables: (args: readonly Expression[]) => Variable[], gives?: DataType, optional = 0): Parameter {
  return {
    expects: gives ? `a function that gives ${gives.sql}` : "a function",
    lambda: { variables, optional },
    accept: (arg) =>
      isCallOf(arg, LAMBDA) && (!gives || [gives, VOID].some((it) => it.equals(arg.type))) ? arg : undefined,
  };
}

/** A lambda is resolved before a null beside it has been cast to an array. */
const elementOf = ({ type }: Expression): Variable =>
  type.kind === "array" ? { type: type.elementType, nullable: type.containsNull } : { type: VOID, nullable: true };
const orNull = ({ type }: Variable): Variable => ({ type, nullable: true });
const keyOf = ({ type }: Expression): Variable => ({
  type: type.kind === "map" ? type.keyType : VOID,
  nullable: false,
});
const valueIn = ({ type }: Expression): Variable =>
  type.kind === "map" ? { type: type.valueType, nullable: type.valueContainsNull } : { type: VOID, nullable: true };
const ofElement = (gives?: DataType): Parameter => lambda(([list]) => [elementOf(list)], gives);
const ofElementAndIndex = (gives?: DataType): Parameter =>
  lambda(([list]) => [elementOf(list), { type: INTEGER, nullable: false }], gives, 1);
const ofEntry = (gives?: DataType): Parameter => lambda(([map]) => [keyOf(map), valueIn(map)], gives);
const nullableIfAnyOfFirst =
  (count: number) =>
  (args: readonly Expression[]): boolean =>
    args.slice(0, count).some((arg) => arg.nullable);

/** The body's SQL with its variables set to these values. */
function apply(body: string, of: Expression, values: readonly string[]): string {
  return variablesOf(of).reduceRight(
    (inner, name, i) => `list_transform([${values[i]}], lambda ${name}: ${inner})[1]`,
    body,
  );
}

/** DuckDB's `list_transform` or `list_filter` with the user's lambda. */
function overList(name: string, list: string, body: string, of: Expression): string {
  const [item, index] = variablesOf(of);
  if (!index) return `${name}(${list}, lambda ${item}: ${body})`;
  return `${name}(${list}, lambda ${item}_item, ${item}_place: ${apply(body, of, [`${item}_item`, `CAST(${item}_place - 1 AS INTEGER)`])})`;
}

function overEntries(name: string, map: string, body: string, of: Expression): string {
  const entry = `${variablesOf(of)[0]}_entry`;
  const keyAndValue = [`struct_extract(${entry}, 'key')`, `struct_extract(${entry}, 'value')`];
  return `${name}(map_entries(${map}), lambda ${entry}: ${apply(body, of, keyAndValue)})`;
}

/** `exists` or `forall`. One element whose test is `decisive` decides the result. */
function quantifier(name: string, decisive: boolean): FunctionDefinition {
  return {
    name,
    parameters: [takes.array, ofElement(BOOLEAN)],
    returns: BOOLEAN,
    duckdb: ([list, body], sql, { args }) =>
      sql.once(
        [overList("list_transform", list, body, args[1])],
        (tests) =>
          `CASE WHEN list_contains(${tests}, ${decisive}) THEN ${decisive} WHEN list_count(${tests}) = len(${tests}) THEN ${!decisive} END`,
      ),
  };
}

function sortBy(list: string, body: string, comparator: Expression, sql: SqlWriter): string {
  return sql.once([list], (items) => {
    // An element's place is the number of those that come before it. Ties keep their order.
    const mine = `${items}_mine`;
    const other = `${items}_other`;
    const noAnswer = sql.fail(
      () =>
        new KindlabError(
          "COMPARATOR_RETURNS_NULL",
          "The comparator of array_sort gave null. It must give a number for any two elements, even null ones.",
        ),
    );
    const order = `CASE WHEN ${other}_place = ${mine}_place THEN 0 ELSE coalesce(${apply(body, comparator, [other, mine])}, ${noAnswer}) END`;
    const before = `len(list_filter(${items}, lambda ${other}, ${other}_place: ${order} < 0))`;
    return `list_select(${items}, list_grade_up(list_transform(${items}, lambda ${mine}, ${mine}_place: ${before})))`;
  });
}

/** Whether two types differ in nothing but their fields' names. */
function hasSameLayout(a: DataType, b: DataType): boolean {
  if (a.kind === "array" && b.kind === "array") return hasSameLayout(a.elementType, b.elementType);
  if (a.kind !== "struct" || b.kind !== "struct") return a.equals(b);
  return a.length === b.length && a.fields.every((field, i) => hasSameLayout(field.dataType, b.fields[i].dataType));
}

const VARIABLE_LABEL = `${VARIABLE}()`;

/** How Spark prints the comparator that `array_sort` has by default. */
const NATURAL_ORDER =
  "(IF(((x IS NULL) AND (x IS NULL)), 0, (IF((x IS NULL), 1, (IF((x IS NULL), -1, (IF((x < x), -1, (IF((x > x), 1, 0))))))))))".replaceAll(
    "x",
    VARIABLE_LABEL,
  );

export const LAMBDAS: readonly FunctionDefinition[] = [
  {
    name: VARIABLE,
    isInternal: true,
    neverFolded: true,
    parameters: [takes.integer],
    returns: VOID,
    label: () => VARIABLE_LABEL,
    duckdb: (_, __, call) => variableName(call),
    cluster: (_, write, call) => write.lambdaVariable(variableName(call)),
  },
  {
    name: LAMBDA,
    isInternal: true,
    conditional: true,
    parameters: [takes.any],
    rest: takes.any,
    returns: sameAsFirst,
    nullable: nullableIfAnyOfFirst(1),
    duckdb: ([body]) => body,
    cluster: ([body], write, call) => write.lambda(body, variablesOf(call)),
  },
  {
    name: "transform",
    parameters: [takes.array, ofElementAndIndex()],
    returns: ([, { type, nullable }]) => new ArrayType(type, nullable),
    nullable: nullableIfAnyOfFirst(1),
    duckdb: ([list, body], _, { args }) => overList("list_transform", list, body, args[1]),
  },
  {
    name: "filter",
    parameters: [takes.array, ofElementAndIndex(BOOLEAN)],
    returns: sameAsFirst,
    nullable: nullableIfAnyOfFirst(1),
    duckdb: ([list, body], _, { args }) => overList("list_filter", list, body, args[1]),
  },
  quantifier("exists", true),
  quantifier("forall", false),
  {
    name: "aggregate",
    aliases: ["reduce"],
    shortCircuit: stopsAtNullInFirst(1),
    parameters: [
      takes.array,
      takes.any,
      lambda(([list, start]) => [orNull(start), elementOf(list)]),
      lambda(([, start]) => [orNull(start)]),
    ],
    optional: 1,
    unify(args, _, mismatch) {
      const [, start, merge] = args;
      if (hasSameLayout(merge.type, start.type)) return args;
      throw mismatch(
        "UNEXPECTED_INPUT_TYPE",
        `it starts from ${start.type.sql}, but each step gives ${merge.type.sql}. Cast the start.`,
      );
    },
    returns: (args) => (args[3] ?? args[1]).type,
    nullable: true,
    label: (args, { name }) =>
      `${name}(${[...args, `${LAMBDA}(${VARIABLE_LABEL}, ${VARIABLE_LABEL})`].slice(0, 4).join(", ")})`,
    duckdb: ([list, start, merge, finish], sql, { args }) =>
      sql.once([list, start], (items, first) => {
        // DuckDB reduces to the type of the elements, so each is paired with a running value.
        const [done, next] = variablesOf(args[2]).map((name) => `${name}_pair`);
        const pair = (total: string, item: string): string => `struct_pack(total := ${total}, item := ${item})`;
        const pairs = `list_transform([NULL] || ${items}, lambda item: ${pair(first, "item")})`;
        const step = apply(merge, args[2], [`struct_extract(${done}, 'total')`, `struct_extract(${next}, 'item')`]);
        const total = `struct_extract(list_reduce(${pairs}, lambda ${done}, ${next}: ${pair(step, `struct_extract(${next}, 'item')`)}), 'total')`;
        return `CASE WHEN ${items} IS NOT NULL THEN ${finish ? apply(finish, args[3], [total]) : total} END`;
      }),
  },
  {
    name: "zip_with",
    shortCircuit: stopsAtNullInFirst(1),
    parameters: [takes.array, takes.array, lambda((lists) => lists.map(elementOf).map(orNull))],
    returns: ([, , { type, nullable }]) => new ArrayType(type, nullable),
    nullable: nullableIfAnyOfFirst(2),
    duckdb: ([a, b, body], sql, { args }) =>
      sql.once([a, b], (...lists) => {
        const place = `${variablesOf(args[2])[0]}_place`;
        const values = lists.map((list) => `list_extract(${list}, ${place})`);
        const places = `generate_series(1, greatest(len(${lists[0]}), len(${lists[1]})))`;
        return `CASE WHEN ${lists.join(" IS NOT NULL AND ")} IS NOT NULL THEN list_transform(${places}, lambda ${place}: ${apply(body, args[2], values)}) END`;
      }),
  },
  {
    name: "array_sort",
    parameters: [
      parameter("an array", (type) => type.kind === "array"),
      lambda(([list]) => [elementOf(list), elementOf(list)], INTEGER),
    ],
    optional: 1,
    unify(args, _, mismatch) {
      if (args.length > 1 || isOrderable(args[0].type)) return args;
      throw mismatch("INVALID_ORDERING_TYPE", `${args[0].type.sql} has no order. Give a comparator.`);
    },
    returns: sameAsFirst,
    nullable: nullableIfAnyOfFirst(1),
    label: ([list, by = `${LAMBDA}(${NATURAL_ORDER}, ${VARIABLE_LABEL}, ${VARIABLE_LABEL})`]) =>
      `array_sort(${list}, ${by})`,
    duckdb: ([list, body], sql, { args }) =>
      body ? sortBy(list, body, args[1], sql) : sortedList(list, elementOf(args[0]).type, sql),
  },
  {
    name: "map_filter",
    parameters: [takes.map, ofEntry(BOOLEAN)],
    returns: sameAsFirst,
    nullable: nullableIfAnyOfFirst(1),
    duckdb: ([map, body], _, { args }) => `map_from_entries(${overEntries("list_filter", map, body, args[1])})`,
  },
  {
    name: "transform_keys",
    parameters: [takes.map, ofEntry()],
    returns: ([map, { type }]) => new MapType(type, valueIn(map).type, valueIn(map).nullable),
    nullable: nullableIfAnyOfFirst(1),
    duckdb: ([map, body], sql, call) =>
      sql.once([map], (it) =>
        checkedMap(overEntries("list_transform", it, body, call.args[1]), `map_values(${it})`, sql, call),
      ),
  },
  {
    name: "transform_values",
    parameters: [takes.map, ofEntry()],
    returns: ([map, { type, nullable }]) => new MapType(keyOf(map).type, type, nullable),
    nullable: nullableIfAnyOfFirst(1),
    duckdb: ([map, body], sql, { args }) =>
      sql.once([map], (it) => `map(map_keys(${it}), ${overEntries("list_transform", it, body, args[1])})`),
  },
  {
    name: "map_zip_with",
    shortCircuit: stopsAtNullInFirst(1),
    parameters: [
      takes.map,
      takes.map,
      lambda((maps) => [keyOf(withCommonKeys(maps)[0]), ...maps.map(valueIn).map(orNull)]),
    ],
    unify([left, right, merge], settings) {
      const [leftModel, rightModel] = withCommonKeys([left, right]);
      return [coerce(left, leftModel.type, settings), coerce(right, rightModel.type, settings), merge];
    },
    returns: ([map, , { type, nullable }]) => new MapType(keyOf(map).type, type, nullable),
    nullable: nullableIfAnyOfFirst(2),
    duckdb: ([a, b, body], sql, { args }) =>
      sql.once([a, b], (left, right) => {
        const key = `${variablesOf(args[2])[0]}_key`;
        const keys = `(map_keys(${left}) || list_filter(map_keys(${right}), lambda item: NOT map_contains(${left}, item)))`;
        const values = [key, ...[left, right].map((map) => `map_extract_value(${map}, ${key})`)];
        return `map(${keys}, list_transform(${keys}, lambda ${key}: ${apply(body, args[2], values)}))`;
      }),
  },
];
