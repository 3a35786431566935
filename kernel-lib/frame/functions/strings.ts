import type { Column, ColumnList, ColumnOrName } from "../column/column.js";
import { invoke, type Keyword, keyword, value } from "./invoke.js";

/**
 * Strings joined end to end, or arrays. It is null if any is.
 *
 * @example
 * F.concat("City", F.lit(", "), "State");
 */
export function concat(...columns: ColumnList): Column {
  return invoke("concat", ...columns.flat());
}

/**
 * Strings joined by a separator, leaving out nulls.
 *
 * @example
 * F.concat_ws(", ", "City", "State");
 */
export function concat_ws(separator: string, ...columns: ColumnList): Column {
  return invoke("concat_ws", value(separator), ...columns.flat());
}

/**
 * The text in capitals.
 *
 * @example
 * F.upper("City");
 */
export function upper(column: ColumnOrName): Column {
  return invoke("upper", column);
}

/**
 * The text in small letters.
 *
 * @example
 * F.lower("City");
 */
export function lower(column: ColumnOrName): Column {
  return invoke("lower", column);
}

/**
 * The text with a capital at the start of each word.
 *
 * @example
 * F.initcap("City");
 */
export function initcap(column: ColumnOrName): Column {
  return invoke("initcap", column);
}

/**
 * How many characters the text has.
 *
 * @example
 * F.length("Description");
 */
export function length(column: ColumnOrName): Column {
  return invoke("length", column);
}

/**
 * The text without spaces at its ends.
 *
 * @example
 * F.trim("Category");
 */
export function trim(column: ColumnOrName): Column;
/** Takes off any of some characters, which are a column or `F.lit("*")`. */
export function trim(column: ColumnOrName, characters: Keyword<"trim", ColumnOrName>): Column;
export function trim(column: ColumnOrName, ...characters: Keyword<"trim", ColumnOrName>[]): Column {
  return trimmed("trim", column, characters[0]);
}

/**
 * The text without spaces at its start.
 *
 * @example
 * F.ltrim("Category");
 */
export function ltrim(column: ColumnOrName): Column;
/** Takes off any of some characters, which are a column or `F.lit("*")`. */
export function ltrim(column: ColumnOrName, characters: Keyword<"trim", ColumnOrName>): Column;
export function ltrim(column: ColumnOrName, ...characters: Keyword<"trim", ColumnOrName>[]): Column {
  return trimmed("ltrim", column, characters[0]);
}

/**
 * The text without spaces at its end.
 *
 * @example
 * F.rtrim("Category");
 */
export function rtrim(column: ColumnOrName): Column;
/** Takes off any of some characters, which are a column or `F.lit("*")`. */
export function rtrim(column: ColumnOrName, characters: Keyword<"trim", ColumnOrName>): Column;
export function rtrim(column: ColumnOrName, ...characters: Keyword<"trim", ColumnOrName>[]): Column {
  return trimmed("rtrim", column, characters[0]);
}

/**
 * The text filled out on the left, or cut, to a length.
 *
 * @example
 * F.lpad("Month", 2, "0");
 */
export function lpad(column: ColumnOrName, length: number | Column, pad: string | Column): Column {
  return invoke("lpad", column, length, value(pad));
}

/**
 * The text filled out on the right, or cut, to a length.
 *
 * @example
 * F.rpad("Code", 8, ".");
 */
export function rpad(column: ColumnOrName, length: number | Column, pad: string | Column): Column {
  return invoke("rpad", column, length, value(pad));
}

/**
 * The first characters.
 *
 * @example
 * F.left("Code", 3);
 */
export function left(column: ColumnOrName, length: ColumnOrName | number): Column {
  return invoke("left", column, length);
}

/**
 * The last characters.
 *
 * @example
 * F.right("Code", 3);
 */
export function right(column: ColumnOrName, length: ColumnOrName | number): Column {
  return invoke("right", column, length);
}

/**
 * Part of the text. The first position is 1, and a negative one counts from the end.
 *
 * @example
 * F.substring("OrderID", 4, 4);
 */
export function substring(
  column: ColumnOrName,
  position: ColumnOrName | number,
  length: ColumnOrName | number,
): Column {
  return invoke("substring", column, position, length);
}

/**
 * As `substring`, and without a length the rest of the text.
 *
 * @example
 * F.substr("OrderID", 4);
 */
export function substr(column: ColumnOrName, position: ColumnOrName | number, length?: ColumnOrName | number): Column {
  return invoke("substr", column, position, length);
}

/**
 * The text before the nth separator, or with a negative count after the nth from the end.
 *
 * @example
 * F.substring_index("Email", "@", -1);
 */
export function substring_index(column: ColumnOrName, separator: string, count: number): Column {
  return invoke("substring_index", column, value(separator), count);
}

/**
 * Whether one string holds another.
 *
 * @example
 * F.contains("Name", F.lit("Ltd"));
 */
export function contains(column: ColumnOrName, part: ColumnOrName): Column {
  return invoke("contains", column, part);
}

/**
 * Whether one string starts with another.
 *
 * @example
 * F.startswith("Invoice", F.lit("C"));
 */
export function startswith(column: ColumnOrName, prefix: ColumnOrName): Column {
  return invoke("startswith", column, prefix);
}

/**
 * Whether one string ends with another.
 *
 * @example
 * F.endswith("File", F.lit(".csv"));
 */
export function endswith(column: ColumnOrName, suffix: ColumnOrName): Column {
  return invoke("endswith", column, suffix);
}

/**
 * Where a part first appears, from 1, or 0 if it does not.
 *
 * @example
 * F.instr("Email", "@");
 */
export function instr(
  column: ColumnOrName,
  part: string | Column,
  start?: Keyword<"start", ColumnOrName | number>,
  occurrence?: Keyword<"occurrence", ColumnOrName | number>,
): Column {
  const nth = keyword(occurrence, "occurrence");
  const from = keyword(start, "start") ?? (nth === undefined ? undefined : 1);
  return invoke("instr", column, value(part), from, nth);
}

/**
 * Where a part first appears at or after a position, or 0 if it does not.
 *
 * @example
 * F.locate("-", "OrderID", 4);
 */
export function locate(part: string, column: ColumnOrName, position?: Keyword<"pos", number>): Column {
  return invoke("locate", value(part), column, keyword(position, "pos"));
}

/**
 * The text with each appearance of one string changed to another.
 *
 * @example
 * F.replace("Price", F.lit(","), F.lit("."));
 */
export function replace(column: ColumnOrName, search: ColumnOrName, replacement?: ColumnOrName): Column {
  return invoke("replace", column, search, replacement);
}

/**
 * The text with each character of `from` changed to its match in `to`, or removed if it has none.
 *
 * @example
 * F.translate("Price", "$,", "");
 */
export function translate(column: ColumnOrName, from: string, to: string): Column {
  return invoke("translate", column, value(from), value(to));
}

/**
 * The text several times over.
 *
 * @example
 * F.lit("*"), "Stars";
 */
export function repeat(column: ColumnOrName, count: ColumnOrName | number): Column {
  return invoke("repeat", column, count);
}

/**
 * A string or an array, backwards.
 *
 * @example
 * F.reverse("Code");
 */
export function reverse(column: ColumnOrName): Column {
  return invoke("reverse", column);
}

/**
 * The code of the first character.
 *
 * @example
 * F.ascii("Grade");
 */
export function ascii(column: ColumnOrName): Column {
  return invoke("ascii", column);
}

/**
 * How many single-character edits turn one string into the other.
 *
 * @example
 * F.levenshtein("Typed", "Correct");
 */
export function levenshtein(left: ColumnOrName, right: ColumnOrName, threshold?: Keyword<"threshold", number>): Column {
  return invoke("levenshtein", left, right, keyword(threshold, "threshold"));
}

/**
 * The MD5 digest, in hex.
 *
 * @example
 * F.md5("Email");
 */
export function md5(column: ColumnOrName): Column {
  return invoke("md5", column);
}

/**
 * The SHA-1 digest, in hex.
 *
 * @example
 * F.sha1("Email");
 */
export function sha1(column: ColumnOrName): Column {
  return invoke("sha1", column);
}

/**
 * A number as text such as 1,234.50.
 *
 * @example
 * F.format_number("Sales", 2);
 */
export function format_number(column: ColumnOrName, places: number): Column {
  return invoke("format_number", column, places);
}

/**
 * A group of the first match of a Java pattern, or "" if there is none. Group 0 is the whole match.
 *
 * @example
 * F.regexp_extract("OrderID", "-(\\d{4})-", 1);
 */
export function regexp_extract(column: ColumnOrName, pattern: string, group: Keyword<"idx", number>): Column {
  return invoke("regexp_extract", column, value(pattern), keyword(group, "idx"));
}

/**
 * A group of every match of a Java pattern, as an array.
 *
 * @example
 * F.regexp_extract_all("Text", F.lit("#(\\w+)"), 1);
 */
export function regexp_extract_all(column: ColumnOrName, pattern: ColumnOrName, group?: number | Column): Column {
  return invoke("regexp_extract_all", column, pattern, group);
}

/**
 * The text with each match of a Java pattern replaced. `$1` stands for the first group.
 *
 * @example
 * F.regexp_replace("Phone", "[^0-9]", "");
 */
export function regexp_replace(
  column: ColumnOrName,
  pattern: string | Column,
  replacement: string | Column,
  position?: Keyword<"position", Column | number>,
): Column {
  return invoke("regexp_replace", column, value(pattern), value(replacement), keyword(position, "position"));
}

/**
 * The pieces between the matches of a Java pattern, at most `limit` of them.
 *
 * @example
 * F.split("Tags", ", *");
 */
export function split(
  column: ColumnOrName,
  pattern: string | Column,
  limit?: Keyword<"limit", ColumnOrName | number>,
): Column {
  return invoke("split", column, value(pattern), keyword(limit, "limit"));
}

/** Its callers declare one parameter, so that `F.transform("names", F.trim)` does not pass them each item's index. */
function trimmed(name: string, column: ColumnOrName, given: Keyword<"trim", ColumnOrName> | undefined): Column {
  const characters = keyword(given, "trim");
  return characters === undefined ? invoke(name, column) : invoke(name, characters, column);
}
