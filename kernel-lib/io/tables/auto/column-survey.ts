import type { Attribute } from "../../../core/plan/attribute.js";
import { BOOLEAN, DATE, type DataType, DOUBLE, INTEGER, LONG, TIMESTAMP } from "../../../core/plan/data-type.js";
import { limit, narrow } from "../../../core/plan/nodes.js";
import type { Plan } from "../../../core/plan/plan.js";
import { valuesOf } from "../../../core/values/column-values.js";
import { distinct } from "../../../query/analysis/set-operations.js";
import type { FileSession } from "../../build-plan.js";
import {
  currencyOf,
  isAddress,
  isMissingMark,
  readMoment,
  readNumber,
  readTruth,
  readYearFirst,
} from "../../formats/fields/spellings.js";

/** The ways to take a text: as a number with this decimal mark, as a date with this part first, or as a boolean. */
export const READINGS = {
  ".": (text: string) => readNumber(text, "."),
  ",": (text: string) => readNumber(text, ","),
  day: (text: string) => readMoment(text, "day"),
  month: (text: string) => readMoment(text, "month"),
  year: readYearFirst,
  truth: readTruth,
};
export type Reading = keyof typeof READINGS;

export const isNumberReading = (reading: Reading): boolean => reading === "." || reading === ",";

const WIDENING: readonly DataType[] = [BOOLEAN, INTEGER, LONG, DOUBLE, DATE, TIMESTAMP];
const FIRST_LOOK_ROWS = 200;
const MAX_ODD = 3;

function typeOf(plain: string, reading: Reading): DataType {
  if (reading === "truth") return BOOLEAN;
  if (!isNumberReading(reading)) return plain.length > "yyyy-MM-dd".length ? TIMESTAMP : DATE;
  if (/[.e]/i.test(plain)) return DOUBLE;
  return Number(plain) === (Number(plain) | 0) ? INTEGER : LONG;
}

const wider = (a: DataType, b: DataType): DataType => (WIDENING.indexOf(a) > WIDENING.indexOf(b) ? a : b);

/** What all the values of a text column could be. */
export class Survey {
  /** Each reading that fits every value so far, with the type that it gives. */
  readonly fits = new Map(Object.keys(READINGS).map((reading) => [reading as Reading, BOOLEAN as DataType]));
  /** The marks for a missing value that were met, such as `n/a`. */
  readonly marks = new Set<string>();
  /** A value that two of those readings take differently. */
  doubtful: string | undefined;
  /** Values that no reading fits. One makes the column text, and a few among many are pointed out. */
  readonly odd = new Set<string>();
  readonly currencies = new Set<string>();
  /** A date whose year has two digits. */
  shortYear: string | undefined;
  /** How many values some reading fits. */
  fitting = 0;
  /** Whether every value has white space at one of its ends. */
  isPadded = true;
  #areAddresses = true;
  #hasFractions = false;
  /** Such as 12E5. Programs write an exponent with a sign or after a decimal mark. */
  #bareExponent: string | undefined;
  /** A whole number that a double would round. */
  #longNumber: string | undefined;

  get isText(): boolean {
    return this.fits.size === 0 || this.odd.size > MAX_ODD;
  }

  /** Whether some reading fits every value. */
  get isUniform(): boolean {
    return this.fits.size > 0 && this.odd.size === 0 && this.fitting > 0 && !this.#areAddresses;
  }

  /** Why a uniform column would still lose something as numbers, with the way out. */
  get objection(): string | undefined {
    if (this.currencies.size > 1) {
      return `it mixes ${[...this.currencies].join(" and ")}. Split the signs off with F.regexp_extract.`;
    }
    if (this.#bareExponent && !this.#hasFractions) {
      return `'${this.#bareExponent}' could be a code or a number. If it is a number, cast the column to double.`;
    }
    if (this.#longNumber && [...this.fits.values()].includes(DOUBLE)) {
      return `a double would round '${this.#longNumber}'. If it is a number, cast the column to a decimal.`;
    }
    return undefined;
  }

  see(text: string): void {
    const bare = text.trim();
    this.isPadded &&= text !== bare;
    if (isMissingMark(text)) {
      this.marks.add(bare);
      return;
    }
    if (this.isText) return;
    if (Object.values(READINGS).every((read) => read(text) === undefined)) {
      this.odd.add(text);
      return;
    }
    this.fitting++;
    this.#noteSpelling(bare);
    const results = new Set<string>();
    for (const [reading, known] of this.fits) {
      const plain = READINGS[reading](text);
      if (plain === undefined) {
        this.fits.delete(reading);
        continue;
      }
      const type = typeOf(plain, reading);
      this.fits.set(reading, wider(known, type));
      results.add(plain);
      if (type === LONG && !Number.isSafeInteger(Number(plain))) this.#longNumber ??= bare;
      if ((type === DATE || type === TIMESTAMP) && !text.includes(plain.slice(0, 4))) this.shortYear ??= bare;
    }
    if (results.size > 1) this.doubtful ??= text;
  }

  #noteSpelling(text: string): void {
    this.#areAddresses &&= isAddress(text);
    this.#hasFractions ||= /[.,]\d|e[+-]/i.test(text);
    if (/^\d+e\d+$/i.test(text)) this.#bareExponent ??= text;
    const currency = currencyOf(text);
    if (currency) this.currencies.add(currency);
  }
}

export async function surveyOf(session: FileSession, plan: Plan, column: Attribute): Promise<Survey> {
  const survey = new Survey();
  const alone = narrow(plan, [column]);
  // The first rows can show that a column is text, but never that it is anything else.
  for (const rows of [limit(alone, FIRST_LOOK_ROWS), distinct(alone)]) {
    for await (const { columns } of session.engine.run(rows, { ordered: false })) {
      for (const value of valuesOf(columns[0])) if (value !== null) survey.see(value as string);
    }
    if (survey.isText && !survey.isPadded) break;
  }
  return survey;
}
