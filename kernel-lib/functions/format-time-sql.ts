import type { PatternPart } from "../datetime/pattern.js";
import type { SqlWriter } from "./definition.js";
import { toWallClock } from "./time-zone-sql.js";

const NUMBERS: Record<string, (time: string) => string> = {
  D: (time) => `dayofyear(${time})`,
  M: (time) => `month(${time})`,
  L: (time) => `month(${time})`,
  d: (time) => `day(${time})`,
  Q: (time) => `quarter(${time})`,
  q: (time) => `quarter(${time})`,
  F: (time) => `(day(${time}) - 1) % 7 + 1`,
  h: (time) => `(hour(${time}) + 11) % 12 + 1`,
  K: (time) => `hour(${time}) % 12`,
  k: (time) => `(hour(${time}) + 23) % 24 + 1`,
  H: (time) => `hour(${time})`,
  m: (time) => `minute(${time})`,
  s: (time) => `second(${time})`,
};

/** A timestamp as text, by one of Java's patterns, as the clocks of `zone` show it. */
export function formatTime(value: string, pattern: readonly PatternPart[], zone: string, sql: SqlWriter): string {
  return sql.reuse([value], (instant) =>
    sql.reuse([toWallClock(instant, zone, sql)], (time) => {
      const write = (part: PatternPart): string[] => {
        if (part.kind === "text") return [sql.quote(part.text)];
        if (part.kind === "optional") return part.parts.flatMap(write);
        if (part.letter === "V") return [sql.quote(zone)];
        if (!"XxZ".includes(part.letter)) return [field(part.letter, part.width, time)];
        return [offset(part.letter, part.width, `date_diff('minute', ${instant}, ${time})`)];
      };
      return `CASE WHEN ${time} IS NOT NULL THEN concat('', ${[...pattern.flatMap(write), "''"].join(", ")}) END`;
    }),
  );
}

const padded = (number: string, width: number): string => `printf('%0${width}d', ${number})`;

function field(letter: string, width: number, time: string): string {
  const named = (short: string, long: string): string => `strftime(${time}, '${width === 4 ? long : short}')`;
  if (letter === "y") return padded(width === 2 ? `year(${time}) % 100` : `year(${time})`, width);
  if (letter === "a") return `strftime(${time}, '%p')`;
  if (letter === "E") return named("%a", "%A");
  if (letter === "S") return `left(strftime(${time}, '%f') || '000', ${width})`;
  if (letter === "G") {
    const [after, before] = width === 4 ? ["Anno Domini", "Before Christ"] : ["AD", "BC"];
    return `CASE WHEN year(${time}) > 0 THEN '${after}' ELSE '${before}' END`;
  }
  if (width > 2 && "ML".includes(letter)) return named("%b", "%B");
  if (width > 2 && "Qq".includes(letter)) {
    return width === 3 ? `'Q' || quarter(${time})` : `['1st', '2nd', '3rd', '4th'][quarter(${time})] || ' quarter'`;
  }
  return padded(NUMBERS[letter](time), width);
}

function offset(letter: string, width: number, minutes: string): string {
  const hasColon = letter === "Z" ? width >= 4 : width === 3 || width === 5;
  let tail = `'${hasColon ? ":" : ""}' || ${padded(`abs(${minutes}) % 60`, 2)}`;
  if (letter !== "Z" && width === 1) tail = `CASE WHEN ${minutes} % 60 = 0 THEN '' ELSE ${tail} END`;
  const text = `CASE WHEN ${minutes} < 0 THEN '-' ELSE '+' END || ${padded(`abs(${minutes}) // 60`, 2)} || ${tail}`;
  if (letter === "Z" && width === 4) return `'GMT' || CASE WHEN ${minutes} = 0 THEN '' ELSE ${text} END`;
  return letter === "X" || (letter === "Z" && width === 5)
    ? `CASE WHEN ${minutes} = 0 THEN 'Z' ELSE ${text} END`
    : text;
}
