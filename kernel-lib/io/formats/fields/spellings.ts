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

export type DecimalMark = keyof typeof DIGITS;

/** A number, perhaps with separators between its thousands and a currency sign. One with leading zeros is a code. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  const [, open, sign, innerSign, digits = "", exponent = "", lastSign, close] =
    SIGNED.exec(text.trim().replace(/[\uff08-\uff19]/g, (wide) => wide.normalize("NFKC"))) ?? [];
  const [, whole, fraction] = (digits && DIGITS[mark].exec(digits)) || [];
  if (whole === undefined || open.length !== close.length) return undefined;
  const plain = whole.replace(/\D/g, "") || "0";
  if (fraction === undefined && (plain.length > MAX_WHOLE_DIGITS || (sign === "+" && plain.length > 6)))
    return undefined;
  const isNegative = open || innerSign || lastSign || (sign && sign !== "+");
  return `${isNegative ? "-" : ""}${plain}${fraction === undefined ? "" : `.${fraction}`}${exponent}`;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?";
const PART = "(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?";
const CLOCK = "(?:(?:T|,? +)(\\d\\d?):(\\d\\d)(:\\d\\d(?:[.,]\\d+)?)? ?([ap]m)? ?(Z|UTC|[+-]\\d\\d:?\\d\\d)?)?";
const MOMENT = new RegExp(`^${WEEKDAY}${PART}([-/. ]|\\. )${PART}(?:[-/. ]|[.,] )${PART}${CLOCK}$`, "i");

export type DateOrder = "day" | "month";

/** A date, perhaps with a time. `first` decides only where the text itself does not. */
export function readMoment(text: string, first: DateOrder): string | undefined {
  const [, a, separator, b, c, hours, minutes, seconds = ":00", halfDay, zone = ""] =
    MOMENT.exec(text.trim().replace(/\s/g, " ")) ?? [];
  if (!a) return undefined;
  const isName = (part: string): boolean => /\D/.test(part);
  const isDayFirst = isName(b) || (!isName(a) && (first === "day" || separator.startsWith(".")));
  const [year, month, day] = /^\d{4}$/.test(a) ? [a, b, c] : isDayFirst ? [c, b, a] : [c, a, b];
  // With dots, a short year would make a date of every version number.
  if (!(separator === "." && (day.length < 2 || month.length < 2) ? /^\d{4}$/ : /^(\d\d){1,2}$/).test(year))
    return undefined;
  if (separator === " " && !isName(month)) return undefined;

  const monthIndex = isName(month)
    ? MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()))
    : Number(month) - 1;
  const date = new Date(
    Date.UTC(Number(year) + (year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900), monthIndex, Number(day)),
  );
  if (date.getUTCMonth() !== monthIndex || Number(day) > 31 || date.getUTCFullYear() < 1000) return undefined;
  const iso = date.toISOString().slice(0, 10);
  if (!hours) return iso;
  const hour = halfDay ? (Number(hours) % 12) + (/p/i.test(halfDay) ? 12 : 0) : Number(hours);
  const isClock = Number(hours) < (halfDay ? 13 : 24) && Number(minutes) < 60 && Number(seconds.slice(1, 3)) < 60;
  return isClock ? `${iso} ${hour}:${minutes}${seconds.replace(",", ".")}${zone.toUpperCase()}` : undefined;
}

/** A date such as 24-01-15, taken to start with its year. */
export function readYearFirst(text: string): string | undefined {
  const [, year] = /^(\d\d)-\d\d-\d\d(?!\d)/.exec(text.trim()) ?? [];
  return year && readMoment((Number(year) < 69 ? "20" : "19") + text.trim(), "day");
}

export const currencyOf = (text: string): string | undefined => /[$€£¥₫₹]/.exec(text)?.[0];

/** An IP address can look like a number with dots between its thousands. */
export const isAddress = (text: string): boolean =>
  /^(?:(?:1\d\d|2[0-4]\d|25[0-5]|\d?\d)(?:\.(?!$)|$)){4}$/.test(text.trim());

export function readTruth(text: string): string | undefined {
  return /^(true|false)$/i.test(text.trim()) ? text.trim() : undefined;
}
