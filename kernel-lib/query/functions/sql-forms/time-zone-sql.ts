import { fixedOffset, OFFSET } from "../../../core/datetime/zones.js";
import type { Expression, Settings } from "../../../core/plan/expression.js";
import type { SqlWriter } from "../definition.js";

// The engine keeps a timestamp as its UTC wall-clock time, so the default zone costs nothing.

/** Java allows no offset beyond 18 hours. */
const MAX_OFFSET_SECONDS = "18 * 3600";

export const NOW = "make_timestamp(epoch_us(get_current_timestamp()))";

/** What the clocks of `zone` show at an instant. */
export function toWallClock(instant: string, zone: string, sql: SqlWriter): string {
  const offset = fixedOffset(zone);
  if (offset === undefined) return `timezone(${sql.quote(zone)}, timezone('UTC', ${instant}))`;
  return offset === 0 ? instant : `(${instant} + to_seconds(${offset}))`;
}

/** The instant at which the clocks of `zone` show a time. */
export function toInstant(wallClock: string, zone: string, sql: SqlWriter): string {
  const offset = fixedOffset(zone);
  if (offset === undefined) return sql.reuse([wallClock], (time) => regionInstant(time, sql.quote(zone)));
  return offset === 0 ? wallClock : `(${wallClock} - to_seconds(${offset}))`;
}

/** An instant after a change to what the clocks show. Where the new time comes twice, it keeps its offset, as in Java. */
export function onWallClock(instant: string, zone: string, sql: SqlWriter, change: (time: string) => string): string {
  if (fixedOffset(zone) !== undefined) return toInstant(change(toWallClock(instant, zone, sql)), zone, sql);
  const offsetOf = (time: string): string => `epoch_us(${toWallClock(time, zone, sql)}) - epoch_us(${time})`;
  return sql.reuse([change(toWallClock(instant, zone, sql)), offsetOf(instant)], (time, offset) => {
    const kept = `(${time} - to_microseconds(${offset}))`;
    return `CASE WHEN ${toWallClock(kept, zone, sql)} = ${time} THEN ${kept} ELSE ${regionInstant(time, sql.quote(zone))} END`;
  });
}

/** When clocks go back, a time comes twice. Java takes the first and DuckDB the second, so try yesterday's offset. */
function regionInstant(time: string, zone: string): string {
  const instant = (of: string): string => `timezone('UTC', timezone(${zone}, ${of}))`;
  const first = `(${instant(`${time} - INTERVAL 1 DAY`)} + INTERVAL 1 DAY)`;
  return `CASE WHEN timezone(${zone}, timezone('UTC', ${first})) = ${time} THEN ${first} ELSE ${instant(time)} END`;
}

/** As `toInstant`, where the data names its own zone. Both arguments must be plain names. `fallback` serves for ''. */
export function toInstantInZoneOf(wallClock: string, zone: string, fallback: string, sql: SqlWriter): string {
  const { sign, seconds } = offsetIn(zone);
  const shifted = `${wallClock} - to_seconds(CAST(${sign} || '1' AS INTEGER) * ${seconds})`;
  return `CASE WHEN ${zone} = '' THEN ${toInstant(wallClock, fallback, sql)}
    WHEN upper(${zone}) = 'Z' THEN ${wallClock}
    WHEN ${sign} <> '' THEN CASE WHEN ${seconds} <= ${MAX_OFFSET_SECONDS} THEN ${shifted} END
    WHEN ${isRegion(zone)} THEN ${regionInstant(wallClock, zone)} END`;
}

/** As `toWallClock`, where the data names its own zone. It gives null for one that is not a zone. */
export function toWallClockInZoneOf(instant: string, zone: string): string {
  const { sign, seconds } = offsetIn(zone);
  return `CASE WHEN upper(${zone}) = 'Z' THEN ${instant}
    WHEN ${sign} <> '' THEN CASE WHEN ${seconds} <= ${MAX_OFFSET_SECONDS} THEN ${instant} + to_seconds(CAST(${sign} || '1' AS INTEGER) * ${seconds}) END
    WHEN ${isRegion(zone)} THEN timezone(${zone}, timezone('UTC', ${instant})) END`;
}

/** DuckDB's strptime also reads three words as times, whatever its format. */
function isRegion(zone: string): string {
  return `try_strptime(${zone}, '%Z') IS NOT NULL AND lower(${zone}) NOT IN ('epoch', 'infinity', '-infinity')`;
}

function offsetIn(zone: string): { sign: string; seconds: string } {
  const part = (group: number): string => `regexp_extract(${zone}, '${OFFSET}', ${group})`;
  const number = (group: number): string => `coalesce(TRY_CAST(${part(group)} AS INTEGER), 0)`;
  return { sign: part(1), seconds: `(${number(2)} * 3600 + ${number(3)} * 60 + ${number(4)})` };
}

/** The zone whose clocks give a value's fields. A date, or a time without a zone, is its own wall-clock time. */
export function zoneOf({ type }: Expression, { timeZone }: Settings): string {
  return type.kind === "timestamp" ? timeZone : "UTC";
}
