import type { Column, ColumnList, ColumnOrName } from "../column/column.js";
import { invoke, value } from "./invoke.js";

/**
 * The text's length in bits, as UTF-8.
 *
 * @example
 * F.bit_length("Name");
 */
export function bit_length(column: ColumnOrName): Column {
  return invoke("bit_length", column);
}

/**
 * The text's length in bytes, as UTF-8.
 *
 * @example
 * F.octet_length("Name");
 */
export function octet_length(column: ColumnOrName): Column {
  return invoke("octet_length", column);
}

/**
 * Another name for `length`.
 *
 * @example
 * F.char_length("Name");
 */
export function char_length(column: ColumnOrName): Column {
  return invoke("char_length", column);
}

/**
 * Another name for `length`.
 *
 * @example
 * F.character_length("Name");
 */
export function character_length(column: ColumnOrName): Column {
  return invoke("character_length", column);
}

/**
 * Another name for `lower`.
 *
 * @example
 * F.lcase("Name");
 */
export function lcase(column: ColumnOrName): Column {
  return invoke("lcase", column);
}

/**
 * Another name for `upper`.
 *
 * @example
 * F.ucase("Name");
 */
export function ucase(column: ColumnOrName): Column {
  return invoke("ucase", column);
}

/**
 * Removes spaces, or these characters, from both ends.
 *
 * @example
 * F.btrim("Code", F.lit("0"));
 */
export function btrim(column: ColumnOrName, characters?: ColumnOrName): Column {
  return invoke("btrim", column, characters);
}

/**
 * The character of a code from 0 to 255.
 *
 * @example
 * F.char("Code");
 */
export function char(column: ColumnOrName): Column {
  return invoke("char", column);
}

/**
 * The value that the first argument numbers among the others, from 1.
 *
 * @example
 * F.elt("Choice", "First", "Second");
 */
export function elt(...columns: ColumnList): Column {
  return invoke("elt", ...columns.flat());
}

/**
 * The place of a word in a list with commas, from 1, or 0 if it is not there.
 *
 * @example
 * F.lit("red"), "Colours";
 */
export function find_in_set(word: ColumnOrName, list: ColumnOrName): Column {
  return invoke("find_in_set", word, list);
}

/**
 * Fills in a format as Java does, with %s, %d, %f, %e and %x.
 *
 * @example
 * F.format_string("%s sold %,.2f", "Store", "Sales");
 */
export function format_string(format: string, ...columns: ColumnList): Column {
  return invoke("format_string", value(format), ...columns.flat());
}

/**
 * As `format_string`, with the format in a column.
 *
 * @example
 * F.lit("%05d"), "Store";
 */
export function printf(format: ColumnOrName, ...columns: ColumnList): Column {
  return invoke("printf", format, ...columns.flat());
}

/**
 * Hides text: capitals become X, small letters x and digits n, unless other marks are given.
 *
 * @example
 * F.mask("Card");
 */
export function mask(column: ColumnOrName, upper?: Column, lower?: Column, digit?: Column, other?: Column): Column {
  return invoke("mask", column, upper ?? value("X"), lower ?? value("x"), digit ?? value("n"), other);
}

/**
 * Writes `part` over the text from a position, counted from 1.
 *
 * @example
 * F.overlay("Phone", F.lit("***"), 4);
 */
export function overlay(
  column: ColumnOrName,
  part: ColumnOrName,
  position: ColumnOrName | number,
  length?: ColumnOrName | number,
): Column {
  return invoke("overlay", column, part, position, length);
}

/**
 * Where `part` first stands in the text, from 1, or 0.
 *
 * @example
 * F.lit("@"), "Email";
 */
export function position(part: ColumnOrName, column: ColumnOrName, start?: ColumnOrName | number): Column {
  return invoke("position", part, column, start);
}

/**
 * The text in single quotes, with a backslash before its own.
 *
 * @example
 * F.quote("Name");
 */
export function quote(column: ColumnOrName): Column {
  return invoke("quote", column);
}

/**
 * How many times a regular expression matches.
 *
 * @example
 * F.regexp_count("Text", F.lit("[aeiou]"));
 */
export function regexp_count(column: ColumnOrName, pattern: ColumnOrName): Column {
  return invoke("regexp_count", column, pattern);
}

/**
 * Where a regular expression first matches, from 1, or 0.
 *
 * @example
 * F.regexp_instr("Text", F.lit("[0-9]"));
 */
export function regexp_instr(column: ColumnOrName, pattern: ColumnOrName, group?: number | Column): Column {
  return invoke("regexp_instr", column, pattern, group);
}

/**
 * The first match of a regular expression, or null.
 *
 * @example
 * F.regexp_substr("Text", F.lit("[0-9]+"));
 */
export function regexp_substr(column: ColumnOrName, pattern: ColumnOrName): Column {
  return invoke("regexp_substr", column, pattern);
}

/**
 * A code that English names share when they sound alike.
 *
 * @example
 * F.soundex("Surname");
 */
export function soundex(column: ColumnOrName): Column {
  return invoke("soundex", column);
}

/**
 * One part of the text, counted from 1 or from -1 at the end. The separator is plain text.
 *
 * @example
 * F.split_part("Email", F.lit("@"), 2);
 */
export function split_part(column: ColumnOrName, separator: ColumnOrName, place: ColumnOrName | number): Column {
  return invoke("split_part", column, separator, place);
}
