import { FIELD_SIZES } from "../../../core/datetime/interval.js";
import { invalidArgument, KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import {
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  INTEGER,
  LONG,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { isFloating, isTemporal } from "../../../core/plan/type-traits.js";
import { constantOf } from "../constant-value.js";
import type { FunctionDefinition, SqlWriter } from "../definition.js";
import { isTryFunction } from "../known-names.js";
import { constant, parameter, takes } from "../parameters.js";
import { shiftTime } from "../sql-forms/interval-sql.js";
import { toInstant, toInstantInZoneOf, toWallClock, toWallClockInZoneOf, zoneOf } from "../sql-forms/time-zone-sql.js";

// Times that are built from numbers, counted in units, or moved between zones.

const { integer, string, instant } = takes;

/** `made`, unless that is null although no argument is. */
function orFail(made: string, args: readonly string[], failure: string): string {
  return `coalesce(${made}, CASE WHEN ${args.map((arg) => `${arg} IS NOT NULL`).join(" AND ")} THEN ${failure} END)`;
}

const badZone = (zone: string): KindlabError =>
  new KindlabError("INVALID_TIMEZONE", `'${zone}' is not a time zone. Write one like Europe/Paris or +05:30.`);

/** The instant at which the clocks of `zone` show a time. */
function toUtc(wallClock: string, zone: string, sql: SqlWriter): string {
  return sql.reuse([wallClock, zone], (time, name) => {
    const instant = `CASE WHEN ${name} <> '' THEN ${toInstantInZoneOf(time, name, "UTC", sql)} END`;
    return orFail(instant, [time, name], sql.fail(badZone, name));
  });
}

/** What the clocks of `zone` show at an instant. */
function fromUtc(instant: string, zone: string, sql: SqlWriter): string {
  return sql.reuse([instant, zone], (time, name) =>
    orFail(toWallClockInZoneOf(time, name), [time, name], sql.fail(badZone, name)),
  );
}

/** `make_date`, or one of the kinds of `make_timestamp`. */
function fromParts(name: string, type: DataType): FunctionDefinition {
  const isDate = type.equals(DATE);
  const takesZone = type.equals(TIMESTAMP);
  const parameters = [integer, integer, integer];
  if (!isDate) parameters.push(integer, integer, takes.seconds);
  if (takesZone) parameters.push(string);
  const outOfRange = (parts: string): KindlabError =>
    new KindlabError(
      "DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION",
      `There is no such ${isDate ? "date" : "time"} as ${parts}. Check the parts' order: the year is first.`,
    );
  return {
    name,
    parameters,
    optional: takesZone ? 1 : 0,
    overload(args, make) {
      const [date] = args;
      const startsWithDate = date?.type.kind === "date" || date?.type.kind === "void";
      if (isDate || args.length > 3 || !startsWithDate) return undefined;
      if (args.length > 1) throw unsupported(`${name} of a date and a TIME`, "Give each of the six parts.");
      return make.named(`${name}(${make.labelOf(date)})`, make.cast(date, type), date.nullable);
    },
    label: (args) => `${name}(${args.join(", ")})`,
    returns: type,
    nullable: (args, { ansi }) => !ansi || isTryFunction(name) || args.some((arg) => arg.nullable),
    duckdb: (values, sql, { settings }) =>
      sql.once(values, (...parts) => {
        const [year, month, day, hour, minute, second, zone] = parts;
        let made = `try(make_date(${year}, ${month}, ${day}))`;
        if (!isDate) {
          const isClock = `${hour} BETWEEN 0 AND 23 AND ${minute} BETWEEN 0 AND 59 AND ${second} BETWEEN 0 AND 60`;
          made = `CASE WHEN ${isClock} THEN ${made} + to_microseconds(CAST((CAST(${hour} AS BIGINT) * 3600 + ${minute} * 60 + ${second}) * 1000000 AS BIGINT)) END`;
        }
        if (settings.ansi && !isTryFunction(name)) {
          made = orFail(made, parts, sql.fail(outOfRange, `concat_ws(', ', ${parts.join(", ")})`));
        }
        if (zone) return toUtc(made, zone, sql);
        return type.equals(TIMESTAMP) ? toInstant(made, settings.timeZone, sql) : made;
      }),
  };
}

/** A unit's size, in months or else in microseconds. */
interface Unit {
  readonly size: bigint;
  readonly inMonths?: boolean;
}

const UNITS: Readonly<Record<string, Unit>> = {
  year: { size: 12n, inMonths: true },
  quarter: { size: 3n, inMonths: true },
  month: { size: 1n, inMonths: true },
  week: { size: 7n * FIELD_SIZES.day },
  day: { size: FIELD_SIZES.day },
  dayofyear: { size: FIELD_SIZES.day },
  hour: { size: FIELD_SIZES.hour },
  minute: { size: FIELD_SIZES.minute },
  second: { size: FIELD_SIZES.second },
  millisecond: { size: 1000n },
  microsecond: { size: 1n },
};

function unitOf([unit]: readonly Expression[]): Unit {
  const name = String(constantOf(unit)).toLowerCase();
  if (Object.hasOwn(UNITS, name)) return UNITS[name];
  throw new KindlabError(
    "INVALID_PARAMETER_VALUE.DATETIME_UNIT",
    `'${name}' is not a unit. Use one of ${Object.keys(UNITS).join(", ")}.`,
  );
}

function checkUnit(args: readonly Expression[]): readonly Expression[] {
  unitOf(args);
  return args;
}

/** Whole months as Java counts them: the last one is complete only at the same day and time. */
function wholeMonths(start: string, end: string): string {
  const startDay = `CAST(${start} AS DATE)`;
  const startTime = `CAST(${start} AS TIME)`;
  const endDay = `CAST(${end} AS DATE)`;
  const endTime = `CAST(${end} AS TIME)`;
  const last = `(${endDay} + CASE WHEN ${endDay} > ${startDay} AND ${endTime} < ${startTime} THEN -1 WHEN ${endDay} < ${startDay} AND ${endTime} > ${startTime} THEN 1 ELSE 0 END)`;
  const packed = (day: string): string => `((year(${day}) * 12 + month(${day})) * 32 + day(${day}))`;
  return `((${packed(last)} - ${packed(startDay)}) // 32)`;
}

const SECONDS_PER_DAY = 86_400;

/** Spark counts whole months between the same days of two months, or their last days, and otherwise months of 31 days. */
function monthsBetween(end: string, start: string, rounds: string, timeZone: string, sql: SqlWriter): string {
  const micros = (time: string): string => `epoch_us(${toInstant(time, timeZone, sql)})`;
  const monthOf = (time: string): string => `(year(${time}) * 12 + month(${time}))`;
  const secondOfMonth = (time: string): string => {
    const sinceMidnight = `${micros(time)} - ${micros(`date_trunc('day', ${time})`)}`;
    return `(day(${time}) * ${SECONDS_PER_DAY} + (${sinceMidnight}) // 1000000)`;
  };
  const isLastDay = (time: string): string => `day(${time}) = day(last_day(${time}))`;

  const months = `(${monthOf(end)} - ${monthOf(start)})`;
  const seconds = `(${secondOfMonth(end)} - ${secondOfMonth(start)})`;
  const isWhole = `(day(${end}) = day(${start})) OR (${isLastDay(end)} AND ${isLastDay(start)})`;
  const exact = `(${months} + ${seconds} / ${31 * SECONDS_PER_DAY}e0)`;
  return `CASE WHEN ${rounds} IS NULL THEN NULL WHEN ${isWhole} THEN ${months}
    WHEN ${rounds} THEN floor(${exact} * 1e8 + 0.5) / 1e8 ELSE ${exact} END`;
}

/** A count of units as microseconds. As in Spark, a double loses the digits past those, and a decimal must have none. */
function microsIn(count: string, type: DataType, size: number, sql: SqlWriter): string {
  if (isFloating(type)) {
    return sql.reuse(
      [count],
      (x) => `CASE WHEN isfinite(${x}) THEN CAST(trunc(CAST(${x} AS DOUBLE) * ${size}) AS BIGINT) END`,
    );
  }
  const micros = (x: string): string => `CAST(CAST(${x} AS DECIMAL(30,6)) * ${size} AS BIGINT)`;
  if (type.kind !== "decimal" || type.scale <= 6) return micros(count);
  const tooFine = (seconds: string): KindlabError =>
    invalidArgument(`${seconds} seconds are not a whole number of microseconds. Round them to six places first.`);
  return sql.reuse(
    [count],
    (x) => `CASE WHEN ${x} <> trunc(${x}, 6) THEN ${sql.fail(tooFine, x)} ELSE ${micros(x)} END`,
  );
}

const MICROS_PER_UNIT = { seconds: 1_000_000, millis: 1000, micros: 1 };
const DAY_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const wallClock = parameter(
  "a timestamp",
  (type) => type.equals(TIMESTAMP_NTZ),
  TIMESTAMP_NTZ,
  (type) => isTemporal(type) || type.kind === "string",
);

export const CLOCK: readonly FunctionDefinition[] = [
  { ...fromParts("make_date", DATE), nullIntolerant: true },
  fromParts("make_timestamp", TIMESTAMP),
  fromParts("make_timestamp_ltz", TIMESTAMP),
  fromParts("make_timestamp_ntz", TIMESTAMP_NTZ),
  {
    ...fromParts("try_make_timestamp", TIMESTAMP),
    // Spark leaves the zone out of this one's name.
    label: (args) => `try_make_timestamp(${args.slice(0, 6).join(", ")})`,
  },
  fromParts("try_make_timestamp_ltz", TIMESTAMP),
  fromParts("try_make_timestamp_ntz", TIMESTAMP_NTZ),
  {
    // Unlike unix_seconds, it rounds a time before 1970 up.
    name: "_whole_seconds",
    embeddedOnly: true,
    parameters: [takes.timestamp],
    returns: LONG,
    duckdb: ([time]) => `epoch_us(${time}) // 1000000`,
  },
  ...Object.entries(MICROS_PER_UNIT).flatMap(([unit, size]): FunctionDefinition[] => [
    {
      name: `unix_${unit}`,
      parameters: [parameter("a timestamp", (type) => type.kind.startsWith("timestamp"), TIMESTAMP)],
      returns: LONG,
      duckdb: ([time], sql) =>
        sql.reuse([`epoch_us(${time})`], (micros) => `${micros} // ${size} - CAST(${micros} % ${size} < 0 AS INTEGER)`),
    },
    {
      name: `timestamp_${unit}`,
      parameters: [unit === "seconds" ? takes.numeric : takes.integral],
      returns: TIMESTAMP,
      nullable: ([{ type, nullable }]) => nullable || isFloating(type),
      duckdb: ([count], sql, { args: [{ type }] }) => `make_timestamp(${microsIn(count, type, size, sql)})`,
    },
  ]),
  {
    name: "unix_date",
    parameters: [parameter("a date", (type) => type.equals(DATE), DATE)],
    returns: INTEGER,
    duckdb: ([date]) => `(${date} - DATE '1970-01-01')`,
  },
  {
    name: "date_from_unix_date",
    parameters: [integer],
    returns: DATE,
    duckdb: ([days]) => `(DATE '1970-01-01' + ${days})`,
  },
  {
    name: "from_utc_timestamp",
    nullIntolerant: true,
    parameters: [instant, string],
    returns: TIMESTAMP,
    duckdb: ([time, zone], sql) => fromUtc(time, zone, sql),
  },
  {
    name: "to_utc_timestamp",
    nullIntolerant: true,
    parameters: [instant, string],
    returns: TIMESTAMP,
    duckdb: ([time, zone], sql) => toUtc(time, zone, sql),
  },
  {
    name: "convert_timezone",
    nullIntolerant: true,
    overload: (args, make) =>
      args.length === 2 ? make("convert_timezone", make("current_timezone"), ...args) : undefined,
    parameters: [string, string, wallClock],
    returns: TIMESTAMP_NTZ,
    duckdb: ([from, to, time], sql) => fromUtc(toUtc(time, from, sql), to, sql),
  },
  {
    name: "timestampadd",
    nullIntolerant: true,
    takesUnit: true,
    parameters: [constant(string), takes.long, takes.timestamp],
    unify: checkUnit,
    returns: (args) => args[2].type,
    duckdb([, ...values], sql, { args, settings }) {
      const { size, inMonths = false } = unitOf(args);
      return sql.reuse(values, (count, time) =>
        shiftTime(time, `(${count} * ${size})`, inMonths, zoneOf(args[2], settings), sql),
      );
    },
  },
  {
    name: "timestampdiff",
    nullIntolerant: true,
    takesUnit: true,
    aliases: ["timediff"],
    label: (args) => `timestampdiff(${args.join(", ")})`,
    parameters: [constant(string), instant, instant],
    unify: checkUnit,
    returns: LONG,
    duckdb([, ...times], sql, { args, settings }) {
      const { size, inMonths } = unitOf(args);
      const wallClocks = times.map((time) => toWallClock(time, settings.timeZone, sql));
      return sql.reuse(wallClocks, (start, end) => {
        const elapsed = inMonths ? wholeMonths(start, end) : `(epoch_us(${end}) - epoch_us(${start}))`;
        return `${elapsed} // ${size}`;
      });
    },
  },
  {
    name: "months_between",
    nullIntolerant: true,
    alignsDates: true,
    parameters: [instant, instant, takes.boolean],
    defaults: [literal(true, BOOLEAN)],
    returns: DOUBLE,
    duckdb([end, start, roundOff], sql, { settings: { timeZone } }) {
      const values = [toWallClock(end, timeZone, sql), toWallClock(start, timeZone, sql), roundOff];
      return sql.reuse(values, (later, earlier, rounds) => monthsBetween(later, earlier, rounds, timeZone, sql));
    },
  },
  {
    name: "next_day",
    nullIntolerant: true,
    parameters: [takes.date, string],
    returns: DATE,
    nullable: true,
    duckdb: (values, sql, { settings }) =>
      sql.reuse(values, (date, name) => {
        const days = DAY_NAMES.map(
          (day, i) => `WHEN lower(${name}) IN ('${day.slice(0, 2)}', '${day.slice(0, 3)}', '${day}') THEN ${i + 1}`,
        );
        const next = `${date} + CAST((CASE ${days.join(" ")} END - isodow(${date}) + 6) % 7 + 1 AS INTEGER)`;
        const error = (given: string): KindlabError =>
          new KindlabError("ILLEGAL_DAY_OF_WEEK", `'${given}' is not a day of the week, such as Mon.`);
        return settings.ansi ? orFail(next, [date, name], sql.fail(error, name)) : next;
      }),
  },
  { name: "dayname", parameters: [takes.date], returns: STRING, duckdb: ([date]) => `strftime(${date}, '%a')` },
  { name: "monthname", parameters: [takes.date], returns: STRING, duckdb: ([date]) => `strftime(${date}, '%b')` },
];
