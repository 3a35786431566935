import { checkOptions } from "../../core/errors/check-options.js";
import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { didYouMean } from "../../core/errors/nearest-names.js";
import { describeValue, isRecord } from "../../core/values/conform-value.js";

const FORMATS = ["number", "currency", "percent", "plain"] as const;
const MAX_DIGITS = 20;

/** How a table shows one column. */
export interface ColumnOptions {
  /** The column's heading. Its name unless given. */
  label?: string;
  /** "number" separates thousands, "percent" shows 0.25 as 25%, and "plain" suits an id or a year. */
  format?: (typeof FORMATS)[number];
  /** An ISO 4217 code, such as "GBP". It implies the format "currency", which needs one. */
  currency?: string;
  /** How many digits follow the decimal point. */
  digits?: number;
  /** A language tag, such as "de-DE". The table's unless given. */
  locale?: string;
}

/** Options that have been checked, in which a currency has its format. */
export type ColumnFormat = Readonly<ColumnOptions>;

/** The options of the column `name`, or an error that says what is wrong with them. */
export function columnFormat(name: string, options: ColumnOptions): ColumnFormat {
  if (!isRecord(options as unknown)) {
    throw invalidArgument(
      `Column \`${name}\` needs options such as { label: "Total" }, not ${describeValue(options)}.`,
    );
  }
  const { label, currency, digits, locale } = checkOptions(options, [
    "label",
    "format",
    "currency",
    "digits",
    "locale",
  ]);
  const format = options.format ?? (currency === undefined ? undefined : "currency");
  if (label !== undefined && typeof label !== "string") {
    throw invalidArgument(`The label of \`${name}\` must be text, not ${describeValue(label)}.`);
  }
  if (format !== undefined && !FORMATS.includes(format)) {
    throw invalidArgument(
      `There is no format \`${format}\`.${didYouMean(String(format), FORMATS)}\nThe formats are: ${FORMATS.join(", ")}`,
    );
  }
  if (digits !== undefined && !(Number.isInteger(digits) && digits >= 0 && digits <= MAX_DIGITS)) {
    throw invalidArgument(
      `The digits of \`${name}\` must be a whole number from 0 to ${MAX_DIGITS}, not ${describeValue(digits)}.`,
    );
  }
  if (format === "currency") checkCurrency(name, currency);
  else if (currency !== undefined) {
    throw invalidArgument(`Column \`${name}\` has a currency, but its format is "${format}". Leave one of them out.`);
  }
  checkLocale(locale);
  return { label, format, currency, digits, locale };
}

function checkCurrency(name: string, currency: string | undefined): void {
  const example = 'a code of three letters, such as currency: "USD", "EUR" or "GBP"';
  if (currency === undefined) throw invalidArgument(`Column \`${name}\` needs its currency: ${example}.`);
  const known = Intl.supportedValuesOf("currency");
  if (typeof currency === "string" && known.includes(currency.toUpperCase())) return;
  const nearest = /^\w{3,4}$/.test(String(currency)) ? didYouMean(String(currency), known) : "";
  throw invalidArgument(`There is no currency \`${currency}\`.${nearest}\nGive ${example}.`);
}

/** Intl would take the machine's own locale for one that it does not know. */
export function checkLocale(locale: string | undefined): void {
  if (locale === undefined || isKnownLocale(locale)) return;
  throw invalidArgument(`There is no locale \`${locale}\`. Give a language tag, such as "en-GB", "de-DE" or "vi".`);
}

function isKnownLocale(locale: string): boolean {
  try {
    return typeof locale === "string" && Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}
