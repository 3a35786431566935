import { parsePattern } from "../../../core/datetime/pattern.js";
import { suggestPatterns } from "../../../core/datetime/suggest-pattern.js";
import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import {
  DATE,
  type DataType,
  DecimalType,
  DOUBLE,
  INTEGER,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { isIntegral, isTemporal } from "../../../core/plan/type-traits.js";
import { canCast, castNode, coerce, defaultCastMode } from "../coercion/cast-rules.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
import type { KnownName } from "../known-names.js";
import { isTryFunction } from "../known-names.js";
import { constant, constantHere, parameter, takes } from "../parameters.js";
import { formatTime } from "../sql-forms/format-time-sql.js";
import { parseTime } from "../sql-forms/parse-time-sql.js";
import { NOW, onWallClock, toWallClock, zoneOf } from "../sql-forms/time-zone-sql.js";
import { intervalField } from "./intervals.js";

const patternOf = (args: readonly Expression[]): string => String(constantOf(args[1]) ?? "");

function doesNotFit(holder: string, value: string, pattern: string, name: string): KindlabError {
  const others = suggestPatterns(value).filter((other) => other !== pattern);
  const advice = others.length ? `It looks like ${others.map((it) => `"${it}"`).join(" or ")}. ` : "";
  return new KindlabError(
    "CANNOT_PARSE_TIMESTAMP",
    `${holder} '${value}', which does not fit the pattern "${pattern}".\n${advice}Correct the pattern, or use try_${name} to get null instead.`,
  );
}

/** `to_date` and its kin: a cast, or with a pattern a parse. */
function conversion(name: string, type: DataType): FunctionDefinition {
  const isLenient = isTryFunction(name);
  return {
    name,
    parsesLeniently: ({ ansi }) => isLenient || !ansi,
    parameters: [takes.any, constantHere(takes.string)],
    optional: 1,
    unify(args, settings, mismatch) {
      const [value, pattern] = args;
      if (pattern) parsePattern(patternOf(args), "parse");
      const isDirect = isTemporal(value.type) || (!pattern && canCast(value.type, type, "ansi"));
      const input = isDirect ? value : takes.string.accept(value, settings);
      if (!input) throw mismatch("UNEXPECTED_INPUT_TYPE", `${value.type.sql} cannot be read as a ${type.sql}.`);
      return [input, ...args.slice(1)];
    },
    returns: type,
    nullable: ([value, pattern], { ansi }) =>
      value.nullable || isLenient || !ansi || (!pattern && value.type.kind === "string"),
    duckdb([text], sql, { args, settings }) {
      const mode = isLenient ? "try" : defaultCastMode(settings);
      if (args.length === 1 || isTemporal(args[0].type)) return sql.cast(text, castNode(args[0], type, settings, mode));
      if (constantOf(args[1]) === null) return "NULL";

      const pattern = patternOf(args);
      const parse = (value: string): string => {
        const parts = parsePattern(pattern, "parse");
        if (type.kind === "timestamp_ntz") return parseTime(value, parts, undefined, sql);
        const instant = parseTime(value, parts, settings.timeZone, sql);
        return type.kind === "date" ? toWallClock(instant, settings.timeZone, sql) : instant;
      };
      if (mode !== "ansi") return parse(text);
      const error = (value: string): KindlabError => doesNotFit(sql.holder(args[0]), value, pattern, name);
      return sql.reuse(
        [text],
        (x) => `coalesce(${parse(x)}, CASE WHEN ${x} IS NOT NULL THEN ${sql.fail(error, x)} END)`,
      );
    },
  };
}

function datePart(name: string, write: (date: string) => string, aliases: string[] = []): FunctionDefinition {
  return { name, aliases, parameters: [takes.date], returns: INTEGER, duckdb: ([date]) => write(date) };
}

function timePart(name: string): FunctionDefinition {
  return {
    name,
    parameters: [takes.timestamp],
    returns: INTEGER,
    duckdb: ([time], sql, { args, settings }) => `${name}(${toWallClock(time, zoneOf(args[0], settings), sql)})`,
  };
}

function dayShift(name: string, sign: string): FunctionDefinition {
  return {
    name,
    nullIntolerant: true,
    label: (args) => `${name}(${args.join(", ")})`,
    parameters: [
      takes.date,
      parameter(
        "an int",
        (type) => type.equals(INTEGER),
        INTEGER,
        ({ kind }) => kind === "byte" || kind === "short" || kind === "string",
      ),
    ],
    returns: DATE,
    duckdb: ([date, days]) => `(${date} ${sign} ${days})`,
  };
}

/** Spark's spellings of each of DuckDB's fields. */
const FIELDS: Record<string, string> = {
  year: "year y years yr yrs",
  isoyear: "yearofweek",
  quarter: "quarter qtr",
  month: "month mon mons months",
  week: "week w weeks",
  day: "day d days",
  dow: "dayofweek dow",
  isodow: "dayofweek_iso dow_iso",
  doy: "doy",
  hour: "hour h hours hr hrs",
  minute: "minute m min mins minutes",
  microsecond: "second s sec seconds secs",
};

function fieldOf([name]: readonly Expression[]): string {
  const given = String(constantOf(name)).toLowerCase();
  const field = Object.keys(FIELDS).find((key) => FIELDS[key].split(" ").includes(given));
  if (field) return field;
  const names = Object.values(FIELDS).map((all) => all.split(" ")[0]);
  throw new KindlabError("INVALID_EXTRACT_FIELD", `A date has no field '${given}'. Use one of ${names.join(", ")}.`);
}

/** `separator` parts the field from the time in the column's name. */
function extraction(name: string, separator: string): FunctionDefinition {
  const label = (args: readonly string[]): string => `${name}(${args.join(separator)})`;
  return {
    name,
    overload(args, make) {
      if (args.length === 2 && constantOf(args[0]) === null) {
        return make.named(label(args.map(make.labelOf)), literal(null, DOUBLE));
      }
      if (args[1]?.type.kind !== "interval") return undefined;
      const value = intervalField(fieldOf(args).replace("microsecond", "second"), args[1], make);
      return make.named(label(args.map(make.labelOf)), value, args[1].nullable);
    },
    parameters: [constant(takes.string), takes.timestamp],
    returns: (args) => (fieldOf(args) === "microsecond" ? new DecimalType(8, 6) : INTEGER),
    // For a field of the calendar, Spark first casts the time to a date.
    nullable(args, settings) {
      const isClockField = /hour|minute|second/.test(fieldOf(args));
      return isClockField ? args[1].nullable : coerce(args[1], DATE, settings).nullable;
    },
    label,
    duckdb([, time], sql, { args, settings }) {
      const field = fieldOf(args);
      const value = `date_part('${field}', ${toWallClock(time, zoneOf(args[1], settings), sql)})`;
      // DuckDB counts the days of the week from 0.
      if (field === "dow") return `${value} + 1`;
      return field === "microsecond" ? `${value} * 0.000001` : value;
    },
  };
}

/** Spark's spellings of each of DuckDB's units. */
const DATE_UNITS = { year: "year yyyy yy", quarter: "quarter", month: "month mon mm", week: "week" };
const TIME_UNITS = {
  ...DATE_UNITS,
  day: "day dd",
  hour: "hour",
  minute: "minute",
  second: "second",
  millisecond: "millisecond",
  microsecond: "microsecond",
};

function truncated(args: readonly string[], units: Record<string, string>, sql: SqlWriter): string {
  return sql.reuse(args, (time, unit) => {
    const branches = Object.entries(units).map(
      ([part, names]) =>
        `WHEN lower(${unit}) IN (${names.split(" ").map(sql.quote)}) THEN date_trunc('${part}', ${time})`,
    );
    // The coalesce hides it from a rule of DuckDB's that makes `date_trunc(…) = constant` false for a null.
    return `coalesce(CASE ${branches.join(" ")} END, NULL)`;
  });
}

/** An `overload` rule for the current time, which Spark can also give with a number of digits. */
export const refusePrecision: FunctionDefinition["overload"] = (args, _, name) => {
  if (args.length !== 1 || !isIntegral(args[0].type)) return undefined;
  throw unsupported(`A precision in ${name}`, "A time has microseconds. Leave the argument out.");
};

export const DATETIME: readonly FunctionDefinition[] = [
  extraction("extract" satisfies KnownName, " FROM "),
  extraction("date_part", ", "),
  extraction("datepart", " FROM "),
  conversion("to_date", DATE),
  conversion("try_to_date", DATE),
  conversion("to_timestamp", TIMESTAMP),
  conversion("try_to_timestamp", TIMESTAMP),
  conversion("to_timestamp_ntz", TIMESTAMP_NTZ),
  {
    name: "date_format",
    parameters: [takes.timestamp, constantHere(takes.string)],
    unify(args, settings) {
      parsePattern(patternOf(args), "format");
      return [coerce(args[0], TIMESTAMP, settings), args[1]];
    },
    returns: STRING,
    duckdb: ([time], sql, { args, settings }) =>
      constantOf(args[1]) === null
        ? "NULL"
        : formatTime(time, parsePattern(patternOf(args), "format"), settings.timeZone, sql),
  },
  datePart("year", (date) => `year(${date})`),
  datePart("quarter", (date) => `quarter(${date})`),
  datePart("month", (date) => `month(${date})`),
  datePart("weekofyear", (date) => `weekofyear(${date})`),
  datePart("dayofyear", (date) => `dayofyear(${date})`),
  datePart("dayofmonth", (date) => `day(${date})`, ["day"]),
  datePart("dayofweek", (date) => `(dayofweek(${date}) + 1)`),
  datePart("weekday", (date) => `(isodow(${date}) - 1)`),
  timePart("hour"),
  timePart("minute"),
  timePart("second"),
  {
    ...dayShift("date_add", "+"),
    aliases: ["dateadd"],
    takesUnit: true,
    overload: (args, make) => (args.length === 3 ? make("timestampadd", ...args) : undefined),
  },
  dayShift("date_sub", "-"),
  {
    name: "datediff",
    aliases: ["date_diff"],
    nullIntolerant: true,
    takesUnit: true,
    alignsDates: true,
    overload: (args, make) => (args.length === 3 ? make("timestampdiff", ...args) : undefined),
    parameters: [takes.date, takes.date],
    returns: INTEGER,
    duckdb: ([end, start]) => `(${end} - ${start})`,
  },
  {
    name: "add_months",
    nullIntolerant: true,
    parameters: [takes.date, takes.integer],
    returns: DATE,
    duckdb: ([date, months]) => `(${date} + to_months(${months}))`,
  },
  { name: "last_day", parameters: [takes.date], returns: DATE, duckdb: ([date]) => `last_day(${date})` },
  {
    name: "current_timestamp",
    aliases: ["now"],
    overload: refusePrecision,
    parameters: [],
    returns: TIMESTAMP,
    duckdb: () => NOW,
  },
  {
    name: "current_date",
    parameters: [],
    returns: DATE,
    duckdb: (_, sql, { settings }) => toWallClock(NOW, settings.timeZone, sql),
  },
  {
    name: "date_trunc",
    parameters: [takes.string, takes.timestamp],
    unify: ([unit, time], settings) => [unit, coerce(time, TIMESTAMP, settings)],
    returns: TIMESTAMP,
    nullable: true,
    duckdb: ([unit, time], sql, { settings: { timeZone } }) =>
      onWallClock(time, timeZone, sql, (clock) => truncated([clock, unit], TIME_UNITS, sql)),
  },
  {
    name: "trunc",
    parameters: [takes.date, takes.string],
    returns: DATE,
    nullable: true,
    duckdb: (args, sql) => truncated(args, DATE_UNITS, sql),
  },
];
