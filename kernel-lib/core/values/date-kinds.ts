// A Date is an instant, while Spark's `date` and `timestamp_ntz` are readings of a calendar and a clock in no zone.
// A Date that stands for one holds the reading as UTC, and remembers its type so that it goes back as it came.

export const MS_PER_DAY = 86_400_000;

export type DateKind = "date" | "timestamp" | "timestamp_ntz";

/** Hands a subclass an existing object as its `this`. */
class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: it is the only way to give another object a private field.
    return target;
  }
}

/** Equality, printing and JSON cannot see a private field, and unlike a WeakMap it stays cheap for millions of Dates. */
class Mark extends Adopter {
  readonly #kind: DateKind;

  constructor(date: Date, kind: DateKind) {
    super(date);
    this.#kind = kind;
  }

  static kindOf(date: object): DateKind | undefined {
    return #kind in date ? date.#kind : undefined;
  }
}

/** Marks a new Date as a value of this type. */
export function marked(date: Date, kind: DateKind): Date {
  new Mark(date, kind);
  return date;
}

export const isUtcMidnight = (date: Date): boolean => date.getTime() % MS_PER_DAY === 0;

/** The type that a Date goes to Spark as. A date that has since been given a time of day is a timestamp. */
export function temporalKindOf(date: Date): DateKind {
  const kind = Mark.kindOf(date) ?? "timestamp";
  return kind === "date" && !isUtcMidnight(date) ? "timestamp" : kind;
}

/** Whether a Date is of the user's own making and names a day, as `new Date("2020-01-15")` does. */
export const isWrittenDay = (date: Date): boolean => isUtcMidnight(date) && Mark.kindOf(date) === undefined;

export function copyOfDate(date: Date): Date {
  const copy = new Date(date.getTime());
  const kind = Mark.kindOf(date);
  return kind ? marked(copy, kind) : copy;
}
