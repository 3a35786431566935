import { steady } from "../../core/values/steady.js";
import { groupsWholeNumbers } from "./identifiers.js";
import type { PreviewColumn } from "./text-table.js";

/** From a value as Spark prints it to the text that a reader sees. */
export type CellFormatter = (text: string) => string;

/** The same on every machine, so that a report is. */
const DEFAULT_LOCALE = "en-US";
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** A column's largest value gets this many digits, and up to `MOST_DIGITS` where the others need them. */
const USUAL_DIGITS = 4;
const MOST_DIGITS = 6;
/** As money has. */
const USUAL_PLACES = 2;
const MOST_PLACES = 6;
/** A decimal with more places than this is a quotient, and is rounded as a double is. */
const MOST_EXACT_PLACES = 10;
/** From here on, a double's digits are not all its own. */
const HUGE = 1e15;

export const isNumberText = (text: string | null): text is string => text !== null && NUMBER.test(text);

/**
 * Writes a column's numbers with one precision, which `sample` decides unless the column's format does. It also takes
 * values that are not in the sample. Text, NaN and infinity stay as they are.
 */
export function cellFormatter(column: PreviewColumn, sample: readonly (string | null)[]): CellFormatter {
  const { format, digits, currency, locale = DEFAULT_LOCALE } = column.format ?? {};
  if (column.align === "text") return holdsOnlyNumbers(column.type) ? withShortNumbers : (text) => text;
  const isExact = column.align === "number";
  const texts = sample.filter(isNumberText);
  const places = digits ?? defaultPlaces(column, texts);
  const style = format === "currency" || format === "percent" ? format : "decimal";
  const scale = style === "percent" ? 100 : 1;
  const fixed = new Intl.NumberFormat(locale, {
    style,
    currency,
    minimumFractionDigits: places,
    maximumFractionDigits: places,
    useGrouping: isGrouped(column, texts),
    signDisplay: "negative",
  });
  const significant = (notation: "standard" | "scientific"): Intl.NumberFormat =>
    new Intl.NumberFormat(locale, { style, currency, notation, maximumSignificantDigits: 3 });

  return (text) => {
    if (!isNumberText(text)) return text;
    const value = Number(text);
    const size = Math.abs(value) * scale;
    const isTiny = digits === undefined && size > 0 && steady(size) < 10 ** -places;
    if (isTiny && size >= 10 ** -(style === "decimal" ? USUAL_PLACES : MOST_PLACES)) {
      return significant("standard").format(value);
    }
    if (isTiny || (!isExact && size >= HUGE))
      return significant("scientific")
        .format(value)
        .replace(/E(?=\D?\d+)/, "e");
    // Intl keeps every digit of a number that it is given as text.
    return fixed.format(isExact ? (text as `${number}`) : steady(value));
  };
}

/** As a vector or an array of doubles does. Where there is text too, its digits cannot be told from a number's. */
function holdsOnlyNumbers(type: string): boolean {
  return /\b(double|float|vector|matrix)\b/.test(type) && !/string|char|binary|decimal|time|interval/.test(type);
}

/** A number that dots follow was cut, and may have lost its exponent. */
const LONG_FRACTION = /-?\d+\.(\d+E-?\d+|\d{5,})(?![\dE]|\.\.\.)/g;

/** Commas part the items, so none parts thousands. */
function withShortNumbers(text: string): string {
  return text.replace(LONG_FRACTION, (item) => {
    const value = steady(Number(item));
    const size = Math.abs(value);
    if (size < 10 ** -USUAL_DIGITS || size >= HUGE) return Number(value.toPrecision(3)).toExponential();
    return String(Number(value.toFixed(Math.max(USUAL_DIGITS - wholeDigits(size), USUAL_PLACES))));
  });
}

function isGrouped({ name, format }: PreviewColumn, texts: readonly string[]): boolean {
  if (format?.format) return format.format !== "plain";
  const values = texts.map(Number);
  return format?.digits || !values.every(Number.isInteger) ? true : groupsWholeNumbers(name, values);
}

function defaultPlaces({ align, format = {} }: PreviewColumn, texts: readonly string[]): number {
  if (format.format === "currency") {
    const usual = new Intl.NumberFormat(DEFAULT_LOCALE, { style: "currency", currency: format.currency });
    return usual.resolvedOptions().maximumFractionDigits ?? USUAL_PLACES;
  }
  if (format.format === "percent") return Math.min(placesFor(texts.map((text) => Number(text) * 100)), 1);
  if (align === "fraction") return placesFor(texts.map(Number));
  const fractions = texts.map((text) => text.split(".")[1] ?? "");
  const scale = greatest(fractions.map((fraction) => fraction.length));
  const needed = greatest(fractions.map((fraction) => fraction.replace(/0+$/, "").length));
  if (needed > MOST_EXACT_PLACES) return Math.max(placesFor(texts.map(Number)), USUAL_PLACES);
  return Math.max(needed, Math.min(scale, USUAL_PLACES));
}

const greatest = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/** 2 for 12.3, 0 for 0.5, and -2 for 0.005. */
const wholeDigits = (size: number): number => Math.floor(Math.log10(size)) + 1;

/** The places that write a value in full, or infinity if they are too many. */
function placesIn(size: number): number {
  const value = steady(size);
  for (let places = 0; places <= MOST_PLACES; places++) if (Number(value.toFixed(places)) === value) return places;
  return Number.POSITIVE_INFINITY;
}

function placesFor(values: readonly number[]): number {
  // The others are written with an exponent, whatever the places.
  const sizes = values.map(Math.abs).filter((size) => size >= 10 ** -MOST_PLACES && size < HUGE);
  if (sizes.length === 0) return 0;
  const largest = wholeDigits(greatest(sizes));
  const smallest = wholeDigits(sizes.reduce((least, size) => Math.min(least, size)));
  const room = Math.min(Math.max(MOST_DIGITS - largest, USUAL_PLACES), MOST_PLACES);
  const needed = greatest(sizes.map(placesIn));
  // Values that the author has rounded stay so.
  if (needed <= room) return needed;
  return Math.min(Math.max(USUAL_DIGITS - largest, USUAL_PLACES - smallest, USUAL_PLACES), room);
}
