import type { Column, ColumnOrName } from "../column/column.js";
import { invoke, type Keyword, keyword, nullary, value } from "./invoke.js";

/**
 * Reads text as a date, by a Java pattern or else as yyyy-MM-dd. In ANSI mode text that does not fit is an error.
 *
 * @example
 * F.to_date("Date", "dd/MM/yyyy");
 */
export function to_date(column: ColumnOrName, format?: Keyword<"format", string | Column>): Column {
  return invoke("to_date", column, value(keyword(format, "format")));
}

/**
 * As `to_date`, but text that does not fit gives null.
 *
 * @example
 * F.try_to_date("Date", "dd/MM/yyyy");
 */
export function try_to_date(column: ColumnOrName, format?: Keyword<"format", string | Column>): Column {
  return invoke("try_to_date", column, value(keyword(format, "format")));
}

/**
 * Reads text as a timestamp, by a Java pattern or else as ISO text. In ANSI mode text that does not fit is an error.
 *
 * @example
 * F.to_timestamp("InvoiceDate", "M/d/yyyy H:mm");
 */
export function to_timestamp(column: ColumnOrName, format?: Keyword<"format", string | Column>): Column {
  return invoke("to_timestamp", column, value(keyword(format, "format")));
}

/**
 * As `to_timestamp`, but text that does not fit gives null.
 *
 * @example
 * F.try_to_timestamp("InvoiceDate", "M/d/yyyy H:mm");
 */
export function try_to_timestamp(column: ColumnOrName, format?: Keyword<"format", string | Column>): Column {
  return invoke("try_to_timestamp", column, value(keyword(format, "format")));
}

/**
 * As `to_timestamp`, for a wall-clock time with no time zone.
 *
 * @example
 * F.to_timestamp_ntz("Opens", "yyyy-MM-dd HH:mm");
 */
export function to_timestamp_ntz(column: ColumnOrName, format?: Keyword<"format", string | Column>): Column {
  return invoke("to_timestamp_ntz", column, value(keyword(format, "format")));
}

/**
 * A date or timestamp as text, by a Java pattern.
 *
 * @example
 * F.date_format("Date", "yyyy-MM");
 */
export function date_format(column: ColumnOrName, format: Keyword<"format", string>): Column {
  return invoke("date_format", column, value(keyword(format, "format")));
}

/**
 * The year.
 *
 * @example
 * F.year("Date");
 */
export function year(column: ColumnOrName): Column {
  return invoke("year", column);
}

/**
 * The quarter, from 1 to 4.
 *
 * @example
 * F.quarter("Date");
 */
export function quarter(column: ColumnOrName): Column {
  return invoke("quarter", column);
}

/**
 * The month, from 1 to 12.
 *
 * @example
 * F.month("Date");
 */
export function month(column: ColumnOrName): Column {
  return invoke("month", column);
}

/**
 * The ISO week, from 1 to 53. Weeks start on Monday.
 *
 * @example
 * F.weekofyear("Date");
 */
export function weekofyear(column: ColumnOrName): Column {
  return invoke("weekofyear", column);
}

/**
 * The day of the year, from 1.
 *
 * @example
 * F.dayofyear("Date");
 */
export function dayofyear(column: ColumnOrName): Column {
  return invoke("dayofyear", column);
}

/**
 * The day of the month, from 1.
 *
 * @example
 * F.dayofmonth("Date");
 */
export function dayofmonth(column: ColumnOrName): Column {
  return invoke("dayofmonth", column);
}

/**
 * The same as `dayofmonth`.
 *
 * @example
 * F.day("Date");
 */
export function day(column: ColumnOrName): Column {
  return invoke("day", column);
}

/**
 * The day of the week: 1 is Sunday, 7 is Saturday.
 *
 * @example
 * F.dayofweek("Date");
 */
export function dayofweek(column: ColumnOrName): Column {
  return invoke("dayofweek", column);
}

/**
 * The day of the week: 0 is Monday, 6 is Sunday.
 *
 * @example
 * F.weekday("Date");
 */
export function weekday(column: ColumnOrName): Column {
  return invoke("weekday", column);
}

/**
 * The hour, from 0 to 23, in the session's time zone.
 *
 * @example
 * F.hour("Date");
 */
export function hour(column: ColumnOrName): Column {
  return invoke("hour", column);
}

/**
 * The minute, from 0 to 59.
 *
 * @example
 * F.minute("Date");
 */
export function minute(column: ColumnOrName): Column {
  return invoke("minute", column);
}

/**
 * The whole second, from 0 to 59.
 *
 * @example
 * F.second("Date");
 */
export function second(column: ColumnOrName): Column {
  return invoke("second", column);
}

/**
 * The date some days later.
 *
 * @example
 * F.date_add("Date", 7);
 */
export function date_add(start: ColumnOrName, days: ColumnOrName | number): Column {
  return invoke("date_add", start, days);
}

/**
 * The date some days earlier.
 *
 * @example
 * F.date_sub("Date", 7);
 */
export function date_sub(start: ColumnOrName, days: ColumnOrName | number): Column {
  return invoke("date_sub", start, days);
}

/**
 * The days from `start` to `end`.
 *
 * @example
 * F.datediff("Shipped", "Ordered");
 */
export function datediff(end: ColumnOrName, start: ColumnOrName): Column {
  return invoke("datediff", end, start);
}

/**
 * The same as `datediff`.
 *
 * @example
 * F.date_diff("Shipped", "Ordered");
 */
export function date_diff(end: ColumnOrName, start: ColumnOrName): Column {
  return invoke("date_diff", end, start);
}

/**
 * The date some months later, or the last day of that month if it is shorter.
 *
 * @example
 * F.add_months("Date", -3);
 */
export function add_months(start: ColumnOrName, months: ColumnOrName | number): Column {
  return invoke("add_months", start, months);
}

/**
 * The first day of the date's "year", "quarter", "month" or "week".
 *
 * @example
 * F.trunc("Date", "month");
 */
export function trunc(date: ColumnOrName, format: string): Column {
  return invoke("trunc", date, value(format));
}

/**
 * The last day of the date's month.
 *
 * @example
 * F.last_day("Date");
 */
export function last_day(date: ColumnOrName): Column {
  return invoke("last_day", date);
}

/**
 * The start of the year, quarter, month, week, day, hour, minute or second.
 *
 * @example
 * F.date_trunc("month", "InvoiceDate");
 */
export function date_trunc(unit: string, time: ColumnOrName): Column {
  return invoke("date_trunc", value(unit), time);
}

/**
 * The date on which the query runs.
 *
 * @example
 * F.datediff(F.current_date(), "Date");
 */
export function current_date(): Column {
  return nullary("current_date");
}

/**
 * The time at which the query runs.
 *
 * @example
 * df.withColumn("Loaded", F.current_timestamp());
 */
export function current_timestamp(): Column {
  return nullary("current_timestamp");
}

/**
 * Another name for `date_add`.
 *
 * @example
 * F.dateadd("Date", 7);
 */
export function dateadd(date: ColumnOrName, days: ColumnOrName | number): Column {
  return invoke("dateadd", date, days);
}

/**
 * The day of the week in three letters.
 *
 * @example
 * F.dayname("Date");
 */
export function dayname(date: ColumnOrName): Column {
  return invoke("dayname", date);
}

/**
 * The month in three letters.
 *
 * @example
 * F.monthname("Date");
 */
export function monthname(date: ColumnOrName): Column {
  return invoke("monthname", date);
}

/**
 * One field of a date, a timestamp or an interval.
 *
 * @example
 * F.lit("YEAR"), "Date";
 */
export function extract(field: Column, source: ColumnOrName): Column {
  return invoke("extract", field, source);
}

/**
 * Another name for `extract`.
 *
 * @example
 * F.lit("YEAR"), "Date";
 */
export function date_part(field: Column, source: ColumnOrName): Column {
  return invoke("date_part", field, source);
}

/**
 * Another name for `extract`.
 *
 * @example
 * F.lit("YEAR"), "Date";
 */
export function datepart(field: Column, source: ColumnOrName): Column {
  return invoke("datepart", field, source);
}

/**
 * Another name for `to_timestamp`.
 *
 * @example
 * F.to_timestamp_ltz("Time");
 */
export function to_timestamp_ltz(column: ColumnOrName, pattern?: Column): Column {
  return invoke("to_timestamp_ltz", column, pattern);
}
