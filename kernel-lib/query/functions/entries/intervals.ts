import { FIELD_SIZES } from "../../../core/datetime/interval.js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import {
  BYTE,
  DATE,
  DAY_TO_SECOND,
  type DataType,
  DecimalType,
  DOUBLE,
  INTEGER,
  type IntervalField,
  IntervalType,
  STRING,
  TIMESTAMP,
  YEAR_TO_MONTH,
} from "../../../core/plan/data-type.js";
import { type Call, type Expression, literal } from "../../../core/plan/expression.js";
import { isFloating, isIntegral, isNumeric, isTemporal } from "../../../core/plan/type-traits.js";
import { castNode, coerce } from "../coercion/cast-rules.js";
import type { FunctionDefinition, Maker } from "../definition.js";
import { sameAsFirst, takes, toCommonType } from "../parameters.js";
import { divideDecimals } from "../sql-forms/exact-sql.js";
import { shiftTime } from "../sql-forms/interval-sql.js";
import { toWallClock, zoneOf } from "../sql-forms/time-zone-sql.js";

const isInterval = ({ type }: Expression): boolean => type.kind === "interval";
const inMonths = ({ type }: Expression): boolean => (type as IntervalType).inMonths;

/** The type of a result that may fill every field. */
export const fullInterval = (like: Expression): IntervalType => (inMonths(like) ? YEAR_TO_MONTH : DAY_TO_SECOND);

/** What an arithmetic operator means for times and intervals, or `undefined` if it has none. */
export function timeArithmetic(
  operator: string,
  [a, b]: readonly Expression[],
  make: Maker,
  isLenient = false,
): Call | undefined {
  const call = (name: string, ...args: Expression[]): Call => make(isLenient ? `try ${name}` : name, ...args);
  const read = (value: Expression, type: DataType): Expression => {
    if (value.type.kind !== "string") return value;
    return isLenient ? { ...castNode(value, type, make.settings, "try"), implicit: true } : make.cast(value, type);
  };
  const isFactor = ({ type }: Expression): boolean => isNumeric(type) || type.kind === "string" || type.kind === "void";
  if (operator === "*" && isFactor(a) && isInterval(b)) return call("interval *", b, read(a, DOUBLE));
  if (operator === "*" || operator === "/") {
    return isInterval(a) && isFactor(b) ? call(`interval ${operator}`, a, read(b, DOUBLE)) : undefined;
  }
  if (operator !== "+" && operator !== "-") return undefined;

  if ([a, b].some(isInterval) && [a, b].every((it) => isInterval(it) || it.type.kind === "void")) {
    return call(`interval ${operator}`, a, b);
  }
  if (operator === "+" && !isTemporal(a.type) && (isTemporal(b.type) || (isInterval(a) && b.type.kind === "string"))) {
    return timeArithmetic("+", [b, a], make, isLenient);
  }
  if (a.type.kind === "string" && isInterval(b) && !inMonths(b)) {
    const moved = call(`time ${operator}`, read(a, TIMESTAMP), b);
    return make.named(make.labelOf(moved), make.cast(moved, STRING));
  }
  if (!isTemporal(a.type) && !isTemporal(b.type)) return undefined;
  if (isTemporal(a.type) && b.type.kind === "interval") return call(`time ${operator}`, a, b);
  if (a.type.kind === "date" && isIntegral(b.type)) return make(operator === "+" ? "date_add" : "date_sub", a, b);
  if (operator === "+") return b.type.kind === "void" ? call("time +", a, make.cast(b, DAY_TO_SECOND)) : undefined;
  // Without ANSI mode, Spark reads text as a time only when a date is taken from it.
  const readsText = make.settings.ansi || b.type.kind === "date";
  const isTime = ({ type }: Expression): boolean =>
    isTemporal(type) || type.kind === "void" || (type.kind === "string" && readsText);
  return isTime(a) && isTime(b) ? call("time difference", read(a, b.type), read(b, a.type)) : undefined;
}

const LENIENT_NAMES: Readonly<Record<string, string>> = {
  "+": "try_add",
  "-": "try_subtract",
  "*": "try_multiply",
  "/": "try_divide",
};

/** The same operation, with null where it would fail. */
function lenient(strict: FunctionDefinition): FunctionDefinition {
  return {
    ...strict,
    name: `try ${strict.name}`,
    sparkName: LENIENT_NAMES[String(strict.sparkName)],
    nullIntolerant: false,
    nullable: true,
    duckdb: (values, sql, call) =>
      sql.once(values, (...names) => {
        const result = strict.duckdb(names, { ...sql, fail: () => "NULL" }, call);
        return `try(CAST(${result} AS ${sql.typeName(call.type)}))`;
      }),
  };
}

function shift(operator: "+" | "-"): FunctionDefinition {
  const staysDate = ([time, { type }]: readonly Expression[]): boolean =>
    time.type.kind === "date" && type.kind === "interval" && (type.inMonths || type.end === "day");
  return {
    name: `time ${operator}`,
    sparkName: operator,
    nullIntolerant: true,
    parameters: [takes.any, takes.any],
    unify: (args, settings) =>
      args[0].type.kind === "date" && !staysDate(args) ? [coerce(args[0], TIMESTAMP, settings), args[1]] : args,
    returns: sameAsFirst,
    label([time, interval], { args }) {
      if (!staysDate(args) || inMonths(args[1])) return `${time} ${operator} ${interval}`;
      const days = `extractansiintervaldays(${interval})`;
      return `date_add(${time}, ${operator === "+" ? days : `(- ${days})`})`;
    },
    duckdb: (values, sql, { args, settings }) =>
      sql.reuse(values, (time, amount) =>
        shiftTime(time, `(${operator} ${amount})`, inMonths(args[1]), zoneOf(args[0], settings), sql),
      ),
  };
}

function sum(operator: "+" | "-"): FunctionDefinition {
  return {
    name: `interval ${operator}`,
    sparkName: operator,
    nullIntolerant: true,
    parameters: [takes.any, takes.any],
    unify: toCommonType,
    returns: sameAsFirst,
    label: ([a, b]) => `(${a} ${operator} ${b})`,
    duckdb: ([a, b]) => `(${a} ${operator} ${b})`,
  };
}

function scaling(operator: "*" | "/"): FunctionDefinition {
  const byZero = (): KindlabError =>
    new KindlabError(
      "INTERVAL_DIVIDED_BY_ZERO",
      "An interval cannot be divided by zero. Use try_divide to get null instead.",
    );
  return {
    ...sum("+"),
    name: `interval ${operator}`,
    sparkName: operator,
    parameters: [takes.any, takes.numeric],
    unify: undefined,
    returns: ([interval]) => fullInterval(interval),
    label: ([a, b]) => `(${a} ${operator} ${b})`,
    duckdb: (values, sql, { args: [, { type }] }) =>
      sql.reuse(values, (a, b) => {
        const productType = isFloating(type) ? "DOUBLE" : "DECIMAL(38,0)";
        if (operator === "*") return `round(CAST(${a} AS ${productType}) * ${b})`;
        const scale = type.kind === "decimal" ? type.scale : 0;
        const quotient = isFloating(type)
          ? `round(${a} / CAST(${b} AS DOUBLE))`
          : divideDecimals([a, 0], [b, scale], 0);
        return `CASE WHEN ${b} = 0 AND ${a} IS NOT NULL THEN ${sql.fail(byZero)} ELSE ${quotient} END`;
      }),
  };
}

/** How many of a field make one of the field above it. */
const FIELD_LIMITS: Readonly<Record<string, number>> = { month: 12, hour: 24, minute: 60, second: 60 };

/** `extract` of one of an interval's fields. */
export function intervalField(field: string, interval: Expression, make: Maker): Expression {
  const { fields, sql } = interval.type as IntervalType;
  if (!fields.includes(field as IntervalField)) {
    throw new KindlabError("INVALID_EXTRACT_FIELD", `An ${sql} has no ${field}. Use one of ${fields.join(", ")}.`);
  }
  const counted = make.cast(
    make.cast(interval, new IntervalType(field as IntervalField)),
    new DecimalType(30, field === "second" ? 6 : 0),
  );
  const limit = FIELD_LIMITS[field];
  if (!limit) return make.cast(counted, INTEGER);
  return make.cast(make("%", counted, limit), field === "second" ? new DecimalType(8, 6) : BYTE);
}

const ZERO = literal(0, INTEGER);

const OPERATORS: readonly FunctionDefinition[] = [
  ...(["+", "-"] as const).flatMap((operator) => [shift(operator), sum(operator)]),
  scaling("*"),
  scaling("/"),
  {
    ...sum("-"),
    name: "time difference",
    returns: ([{ type }]) => (type.equals(DATE) ? new IntervalType("day") : DAY_TO_SECOND),
    duckdb: (values, sql, { args, settings }) =>
      values.map((time) => `epoch_us(${toWallClock(time, zoneOf(args[0], settings), sql)})`).join(" - "),
  },
];

export const INTERVALS: readonly FunctionDefinition[] = [
  ...OPERATORS,
  ...OPERATORS.map(lenient),
  {
    name: "make_ym_interval",
    parameters: [takes.integer, takes.integer],
    defaults: [ZERO, ZERO],
    returns: YEAR_TO_MONTH,
    duckdb: ([years, months]) => `(${years} * 12 + ${months})`,
  },
  {
    name: "make_dt_interval",
    parameters: [takes.integer, takes.integer, takes.integer, takes.seconds],
    defaults: [ZERO, ZERO, ZERO, literal("0.000000", new DecimalType(18, 6))],
    returns: DAY_TO_SECOND,
    duckdb: (amounts) =>
      DAY_TO_SECOND.fields
        .map((field, i) => `CAST(CAST(${amounts[i]} AS DECIMAL(24,6)) * ${FIELD_SIZES[field]} AS BIGINT)`)
        .join(" + "),
  },
];
