// A Date is an instant, while Spark's `date` and `timestamp_ntz` are readings of a calendar and a clock in no zone.
// A Date that stands for one holds the reading as UTC, and remembers its type so that it goes back as it came.

export const MS_PER_DAY = 86_400_000;

export type ZonelessKind = "date" | "timestamp_ntz";

/** Hands a subclass an existing object as its `this`. */
class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: it is the only way to give another object a private field.
    return target;
  }
}

/** Equality, printing and JSON cannot see a private field, and unlike a WeakMap it stays cheap for millions of Dates. */
class Mark extends Adopter {
  readonly #kind: ZonelessKind;

  constructor(date: Date, kind: ZonelessKind) {
    super(date);
    this.#kind = kind;
  }

  static kindOf(date: object): ZonelessKind | undefined {
    return #kind in date ? date.#kind : undefined;
  }
}

/** Marks a new Date as a value of this type. */
export function zoneless(date: Date, kind: ZonelessKind): Date {
  new Mark(date, kind);
  return date;
}

export const isUtcMidnight = (date: Date): boolean => date.getTime() % MS_PER_DAY === 0;

/** The type that a Date goes to Spark as. A date that has since been given a time of day is a timestamp. */
export function temporalKindOf(date: Date): ZonelessKind | "timestamp" {
  const kind = Mark.kindOf(date) ?? "timestamp";
  return kind === "date" && !isUtcMidnight(date) ? "timestamp" : kind;
}

export function copyOfDate(date: Date): Date {
  const copy = new Date(date.getTime());
  const kind = Mark.kindOf(date);
  return kind ? zoneless(copy, kind) : copy;
}
