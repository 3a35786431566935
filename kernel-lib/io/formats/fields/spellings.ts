// The ways in which people write a value. Each reading gives it as Spark writes it, or `undefined` if it does not fit.

const MISSING =
  /^(|na|n\/a|n\.a\.|#n\/a|<na>|nan|nat|null|none|nil|missing|-+|[–—?.]|\\n|#(value|div\/0|null|ref|num)!)$/i;

export const isMissingMark = (text: string): boolean => MISSING.test(text.trim());

const SIGNED = /^(\(?)([-−–+]?)\s?(?:[$€£¥₫₹]\s?)?([-−]?)([\d.,'’\s]*\d\.?)(e[+-]?\d+)?\s?[$€£¥₫₹]?(-?)(\)?)$/i;
const DIGITS = {
  ".": /^(0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|)(?:\.(\d*))?$/,
  ",": /^(0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+|)(?:,(\d+))?$/,
};
/** Longer whole numbers are codes, and so are phone numbers. */
const MAX_WHOLE_DIGITS = 18;
const MIN_PHONE_DIGITS = 7;
/** Brackets, signs and digits as East Asian text has them. */
const FULL_WIDTH = /[\uff08-\uff19]/g;

export type DecimalMark = keyof typeof DIGITS;

/** A number, perhaps with separators between its thousands and a currency sign. One with leading zeros is a code. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  const narrow = text.trim().replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"));
  const signed = SIGNED.exec(narrow);
  if (!signed) return undefined;
  const [, open, sign, innerSign, digits, exponent = "", lastSign, close] = signed;
  const [, whole, fraction] = DIGITS[mark].exec(digits) ?? [];
  if (whole === undefined || open.length !== close.length) return undefined;
  const plain = whole.replace(/\D/g, "") || "0";
  const isCode = plain.length > MAX_WHOLE_DIGITS || (sign === "+" && plain.length >= MIN_PHONE_DIGITS);
  if (fraction === undefined && isCode) return undefined;
  const unsigned = fraction === undefined ? plain + exponent : `${plain}.${fraction}${exponent}`;
  const isNegative = open || innerSign || lastSign || (sign && sign !== "+");
  return isNegative ? `-${unsigned}` : unsigned;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?";
const PART = "(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?";
const CLOCK = "(?:(?:T|,? +)(\\d\\d?):(\\d\\d)(:\\d\\d(?:[.,]\\d+)?)? ?([ap]m)? ?(Z|UTC|[+-]\\d\\d:?\\d\\d)?)?";
const MOMENT = new RegExp(`^${WEEKDAY}${PART}([-/. ]|\\. )${PART}(?:[-/. ]|[.,] )${PART}${CLOCK}$`, "i");

export type DateOrder = "day" | "month";

/** A date, perhaps with a time. `first` decides only where the text itself does not. */
export function readMoment(text: string, first: DateOrder): string | undefined {
  const match = MOMENT.exec(text.trim().replace(/\s/g, " "));
  if (!match) return undefined;
  const [, start, separator, middle, end, ...clock] = match;
  const day = isoDay(inOrder(start, middle, end, separator, first), separator);
  if (!day || !clock[0]) return day;
  const time = isoTime(clock);
  return time && `${day} ${time}`;
}

interface DateParts {
  readonly year: string;
  readonly month: string;
  readonly day: string;
}

const isName = (part: string): boolean => /\D/.test(part);

function inOrder(start: string, middle: string, end: string, separator: string, first: DateOrder): DateParts {
  if (/^\d{4}$/.test(start)) return { year: start, month: middle, day: end };
  const isDayFirst = isName(middle) || (!isName(start) && (first === "day" || separator.startsWith(".")));
  return isDayFirst ? { year: end, month: middle, day: start } : { year: end, month: start, day: middle };
}

/** As in POSIX, a year of two digits is from 1969 to 2068. */
function fullYear(year: string): number {
  if (year.length > 2) return Number(year);
  return Number(year) + (Number(year) < 69 ? 2000 : 1900);
}

function isoDay({ year, month, day }: DateParts, separator: string): string | undefined {
  // With dots, a short year would make a date of every version number.
  const needsFullYear = separator === "." && (day.length < 2 || month.length < 2);
  const yearPattern = needsFullYear ? /^\d{4}$/ : /^(\d\d){1,2}$/;
  if (!yearPattern.test(year) || (separator === " " && !isName(month))) return undefined;

  const monthIndex = isName(month)
    ? MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()))
    : Number(month) - 1;
  const date = new Date(Date.UTC(fullYear(year), monthIndex, Number(day)));
  if (date.getUTCMonth() !== monthIndex || Number(day) > 31 || date.getUTCFullYear() < 1000) return undefined;
  return date.toISOString().slice(0, "yyyy-MM-dd".length);
}

/** Takes the groups of `CLOCK`. */
function isoTime([hours, minutes, seconds = ":00", halfDay, zone = ""]: readonly string[]): string | undefined {
  const lastHour = halfDay ? 12 : 23;
  if (Number(hours) > lastHour || Number(minutes) >= 60 || Number(seconds.slice(1, 3)) >= 60) return undefined;
  let hour = Number(hours);
  if (halfDay) hour = (hour % 12) + (/p/i.test(halfDay) ? 12 : 0);
  return `${hour}:${minutes}${seconds.replace(",", ".")}${zone.toUpperCase()}`;
}

/** A date such as 24-01-15, taken to start with its year. */
export function readYearFirst(text: string): string | undefined {
  const [, year] = /^(\d\d)-\d\d-\d\d(?!\d)/.exec(text.trim()) ?? [];
  return year && readMoment(fullYear(year) + text.trim().slice(year.length), "day");
}

export const currencyOf = (text: string): string | undefined => /[$€£¥₫₹]/.exec(text)?.[0];

/** An IP address can look like a number with dots between its thousands. */
export const isAddress = (text: string): boolean =>
  /^(?:(?:1\d\d|2[0-4]\d|25[0-5]|\d?\d)(?:\.(?!$)|$)){4}$/.test(text.trim());

export function readTruth(text: string): string | undefined {
  return /^(true|false)$/i.test(text.trim()) ? text.trim() : undefined;
}
