import { invalidArgument } from "../../errors/kindlab-error.js";
import type { Options } from "../options.js";

/** How a CSV file marks its fields. */
export interface Dialect {
  readonly delimiter: string;
  /** Empty when nothing is quoted. */
  readonly quote: string;
  /** What stands before a quote inside quotes. A doubled quote is always one too. */
  readonly escape: string;
  /** Lines that start with it are skipped, unless it is empty. */
  readonly comment: string;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
}

/** The dialect that the options ask for, with Spark's backslash as the escape unless they name another. */
export function dialectOf(options: Options): Dialect {
  const character = (name: string, fallback: string): string => {
    const value = (options.text(name) ?? fallback).replace("\0", "");
    if (value.length <= 1) return value;
    throw invalidArgument(`The option ${name} is one character, not '${value}'.`);
  };
  const delimiter = (options.text("sep", "delimiter") ?? ",").replaceAll("\\t", "\t");
  const quote = character("quote", '"');
  if (delimiter === "" || /[\r\n]/.test(delimiter) || (quote && delimiter.includes(quote))) {
    throw invalidArgument("The separator cannot be empty, nor hold a line break or the quote.");
  }
  return {
    delimiter,
    quote,
    escape: character("escape", "\\") || quote,
    comment: character("comment", ""),
    trimStart: options.flag("ignoreLeadingWhiteSpace"),
    trimEnd: options.flag("ignoreTrailingWhiteSpace"),
  };
}
