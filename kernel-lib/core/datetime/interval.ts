import { INTERVAL_FIELDS, type IntervalField, IntervalType } from "../plan/data-type.js";
import { unscaledDecimal } from "../values/unscaled-decimal.js";

// An interval is a whole number: of months, or of microseconds.

export const FIELD_SIZES: Readonly<Record<IntervalField, bigint>> = {
  year: 12n,
  month: 1n,
  day: 86_400_000_000n,
  hour: 3_600_000_000n,
  minute: 60_000_000n,
  second: 1_000_000n,
};

interface Unit {
  readonly size: bigint;
  /** The field that shows it. */
  readonly field: IntervalField;
}

const UNITS = new Map<string, Unit>([
  ...INTERVAL_FIELDS.map((field): [string, Unit] => [field, { size: FIELD_SIZES[field], field }]),
  ["week", { size: 7n * FIELD_SIZES.day, field: "day" }],
  ["millisecond", { size: 1000n, field: "second" }],
  ["microsecond", { size: 1n, field: "second" }],
]);
/** What stands before a field that is not the first. */
const SEPARATORS: Partial<Record<IntervalField, string>> = { month: "-", hour: " ", minute: ":", second: ":" };

const unitOf = (word: string): Unit | undefined => UNITS.get(word.toLowerCase().replace(/s$/, ""));
export const isIntervalUnit = (word: string): boolean => unitOf(word) !== undefined;

export interface Interval {
  readonly value: bigint;
  readonly type: IntervalType;
}

/** The narrowest type that has all these fields, or `undefined` if they mix months with days. */
export function spanning(fields: readonly IntervalField[]): IntervalType | undefined {
  const present = INTERVAL_FIELDS.filter((field) => fields.includes(field));
  const start = present[0];
  const end = present[present.length - 1];
  return start && new IntervalType(start).inMonths === new IntervalType(end).inMonths
    ? new IntervalType(start, end)
    : undefined;
}

function ifInRange(value: bigint, type: IntervalType): bigint | undefined {
  return value === BigInt.asIntN(type.inMonths ? 32 : 64, value) ? value : undefined;
}

/** Text such as "1 day 12 hours". It gives "mixed" for months beside days, which no one type holds. */
export function parseUnits(text: string): Interval | "mixed" | undefined {
  const words = text
    .trim()
    .replace(/^interval\s+/i, "")
    .replace(/([+-])\s+/g, "$1")
    .split(/\s+/);
  const fields: IntervalField[] = [];
  let value = 0n;
  for (let at = 0; at < words.length; at += 2) {
    const amount = words[at];
    const unit = unitOf(words[at + 1] ?? "");
    const isSeconds = unit?.size === FIELD_SIZES.second;
    const shape = isSeconds ? /^[+-]?\d{1,20}(\.\d{0,9})?$/ : /^[+-]?\d{1,20}$/;
    if (!unit || !shape.test(amount)) return undefined;
    value += isSeconds ? microsIn(amount) : BigInt(amount) * unit.size;
    fields.push(unit.field);
  }
  const type = spanning(fields);
  if (!type) return "mixed";
  return ifInRange(value, type) === undefined ? undefined : { value, type };
}

const microsIn = (seconds: string): bigint => unscaledDecimal(seconds.replace(/(\.\d{6})\d+/, "$1"), 6) ?? 0n;

/** Text in a type's own form, such as `1 02:30` for DAY TO MINUTE, bare or as a whole literal. */
export function parseInterval(text: string, type: IntervalType): bigint | undefined {
  const asLiteral = new RegExp(`^interval\\s+([+-]?)'(.*)'\\s+${type.fieldNames}$`, "i");
  const [, outerSign, body = text.trim()] = asLiteral.exec(text.trim()) ?? [];
  const [, sign, ...amounts] = new RegExp(`^([+-]?)${type.fields.map(fieldPattern).join("")}$`).exec(body) ?? [];
  if (sign === undefined) return undefined;
  const sizes = type.fields.map((field, i) =>
    field === "second" ? microsIn(amounts[i]) : BigInt(amounts[i]) * FIELD_SIZES[field],
  );
  const overflowsField = sizes.some((size, i) => i > 0 && size >= FIELD_SIZES[type.fields[i - 1]]);
  if (overflowsField) return undefined;
  const total = sizes.reduce((a, b) => a + b);
  const isNegative = (sign === "-") !== (outerSign === "-");
  return ifInRange(isNegative ? -total : total, type);
}

/** A regular expression that captures one field's amount. Only the first field may have more than two digits. */
function fieldPattern(field: IntervalField, position: number): string {
  const fraction = field === "second" ? "(?:\\.\\d{1,9})?" : "";
  return position === 0 ? `(\\d{1,15}${fraction})` : `${SEPARATORS[field]}(\\d{1,2}${fraction})`;
}

/** An interval as Spark prints it, such as `INTERVAL '1 02' DAY TO HOUR`. */
export function intervalText(value: bigint, type: IntervalType): string {
  let rest = value < 0n ? -value : value;
  const parts = type.fields.map((field, i) => {
    const amount = String(rest / FIELD_SIZES[field]).padStart(type.inMonths || field === "day" ? 1 : 2, "0");
    rest %= FIELD_SIZES[field];
    const fraction = field === "second" ? `.${String(rest).padStart(6, "0")}`.replace(/\.?0*$/, "") : "";
    return (i === 0 ? "" : SEPARATORS[field]) + amount + fraction;
  });
  return `INTERVAL '${value < 0n ? "-" : ""}${parts.join("")}' ${type.fieldNames.toUpperCase()}`;
}
