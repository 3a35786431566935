import { type PatternPart, usesLetter } from "../../../core/datetime/pattern.js";
import type { SqlWriter } from "../definition.js";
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
  const hasEra = usesLetter(pattern, "G");
  return sql.reuse([value], (instant) =>
    sql.reuse([toWallClock(instant, zone, sql)], (time) => {
      const write = (part: PatternPart): string[] => {
        if (part.kind === "text") return [sql.quote(part.text)];
        if (part.kind === "optional") return part.parts.flatMap(write);
        if (part.letter === "V") return [sql.quote(zone)];
        if (!"XxZ".includes(part.letter)) return [field(part.letter, part.width, time, hasEra)];
        return [offset(part.letter, part.width, `((epoch_us(${time}) - epoch_us(${instant})) // 1000000)`)];
      };
      return `CASE WHEN ${time} IS NOT NULL THEN concat('', ${[...pattern.flatMap(write), "''"].join(", ")}) END`;
    }),
  );
}

const padded = (number: string, width: number): string => `printf('%0${width}d', ${number})`;

/** As in Java, a year has at least `width` digits, and from a width of four a plus sign when it has more. */
export function yearText(year: string, width: number): string {
  if (width === 2) return padded(`abs(${year}) % 100`, width);
  const plus = width >= 4 ? `WHEN ${year} >= ${10 ** width} THEN '+' || ${year}` : "";
  return `CASE WHEN ${year} < 0 THEN '-' || ${padded(`-${year}`, width)} ${plus} ELSE ${padded(year, width)} END`;
}

function field(letter: string, width: number, time: string, hasEra: boolean): string {
  const named = (short: string, long: string): string => `strftime(${time}, '${width === 4 ? long : short}')`;
  // Beside an era, the year before 1 is 1 BC.
  if (letter === "y") return yearText(hasEra ? `greatest(year(${time}), 1 - year(${time}))` : `year(${time})`, width);
  if (letter === "a") return `strftime(${time}, '%p')`;
  if (letter === "E") return named("%a", "%A");
  if (letter === "S") return `left(strftime(${time}, '%f') || '000', ${width})`;
  if (letter === "G") {
    const after = width === 4 ? "Anno Domini" : "AD";
    const before = width === 4 ? "Before Christ" : "BC";
    return `CASE WHEN year(${time}) > 0 THEN '${after}' ELSE '${before}' END`;
  }
  if (width > 2 && "ML".includes(letter)) return named("%b", "%B");
  if (width > 2 && "Qq".includes(letter)) {
    return width === 3 ? `'Q' || quarter(${time})` : `['1st', '2nd', '3rd', '4th'][quarter(${time})] || ' quarter'`;
  }
  return padded(NUMBERS[letter](time), width);
}

/** Only the widest forms of each letter show an offset's seconds, which zones had before standard time. */
function offset(letter: string, width: number, seconds: string): string {
  const hasColons = letter === "Z" ? width >= 4 : width === 3 || width === 5;
  const colon = hasColons ? ":" : "";
  const part = (amount: string): string => `'${colon}' || ${padded(amount, 2)}`;
  const unlessZero = (amount: string): string => `CASE WHEN ${amount} = 0 THEN '' ELSE ${part(amount)} END`;
  const minutes = `abs(${seconds}) // 60 % 60`;
  const pieces = [
    `CASE WHEN ${seconds} < 0 THEN '-' ELSE '+' END`,
    padded(`abs(${seconds}) // 3600`, 2),
    letter !== "Z" && width === 1 ? unlessZero(minutes) : part(minutes),
  ];
  if (width >= 4) pieces.push(unlessZero(`abs(${seconds}) % 60`));
  const text = pieces.join(" || ");
  if (letter === "Z" && width === 4) return `'GMT' || CASE WHEN ${seconds} = 0 THEN '' ELSE ${text} END`;
  const namesUtc = letter === "X" || (letter === "Z" && width === 5);
  return namesUtc ? `CASE WHEN ${seconds} = 0 THEN 'Z' ELSE ${text} END` : text;
}
