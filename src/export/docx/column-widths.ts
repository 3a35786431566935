import { TWIPS_PER_POINT } from "./page.js";
import { TABLE_POINTS } from "./styles.js";

/** The room on each side of a cell's text. */
export const CELL_MARGIN = 70;

const SIZES = [TABLE_POINTS, 8, 7];
/** A longer word, such as an address, may break. A number never does. */
const MAX_WORD_EMS = 18;
/** Text is given this much before the type is made smaller, so that it is not set one word to a line. */
const READABLE_EMS = 9;

/** The width that a column needs, and the width at which none of its lines would wrap, in ems. */
export interface Extent {
  readonly least: number;
  readonly most: number;
}

/** Some of a table's columns, which fit across the page. */
export interface Part {
  readonly columns: readonly number[];
  readonly widths: readonly number[];
  readonly points: number;
}

/** Errs on the wide side: these are the widths of DejaVu Sans, which stands in where Calibri is missing. */
function emsOfCharacter(character: string): number {
  if (/[ .,:;'|!ijl]/.test(character)) return 0.34;
  if (/[-()/frtI]/.test(character)) return 0.42;
  if (/[%@mwMW\u2014\u2e80-\u{10ffff}]/u.test(character)) return 1;
  return /[\p{Lu}\p{Sm}#&]/u.test(character) ? 0.8 : 0.64;
}

function emsOf(text: string): number {
  let ems = 0;
  for (const character of text) ems += emsOfCharacter(character);
  return ems;
}

const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Digits with a sign, a unit or a currency, or a date. */
const isNumber = (text: string): boolean => /\d/.test(text) && text.length <= 60 && !/\p{L}{4}/u.test(text);

export function extentOf(text: string, isHeading: boolean): Extent {
  const weight = isHeading ? 1.14 : 1;
  const lines = text.split("\n").map((it) => it.trim());
  const most = weight * largest(lines.map(emsOf));
  // A timestamp may wrap between its date and its time.
  if (lines.every(isNumber) && !/ \d\d:/.test(text)) return { least: most, most };
  const word = Math.min(weight * largest(text.split(/[ \t\n]+/).map(emsOf)), MAX_WORD_EMS);
  return { least: isHeading ? word : Math.max(word, Math.min(most, READABLE_EMS)), most };
}

export function widest(extents: readonly Extent[]): Extent {
  return { least: largest(extents.map((it) => it.least)), most: largest(extents.map((it) => it.most)) };
}

const twips = (ems: number, points: number): number => Math.ceil(ems * points * TWIPS_PER_POINT) + 2 * CELL_MARGIN;

/**
 * Fits columns into `room`: in smaller type if need be, and failing that in several parts, each of which starts with
 * the first column.
 */
export function fitColumns(extents: readonly Extent[], room: number): Part[] {
  const needs = (columns: readonly number[], points: number): number =>
    sum(columns.map((column) => twips(extents[column].least, points)));
  const all = extents.map((_, column) => column);
  const fitting = SIZES.find((points) => needs(all, points) <= room);
  if (fitting) return [share(all, extents, fitting, room)];

  const points = SIZES[1];
  const repeated = needs([0], points) <= room / 3 ? [0] : [];
  const groups = [[0]];
  for (const column of all.slice(1)) {
    const group = groups[groups.length - 1];
    if (needs([...group, column], points) <= room) group.push(column);
    else groups.push([...repeated, column]);
  }
  return groups.map((columns) => share(columns, extents, points, room));
}

/** Gives each column what it needs, and shares out the rest by how much more each could use. */
function share(columns: readonly number[], extents: readonly Extent[], points: number, room: number): Part {
  const least = columns.map((column) => twips(extents[column].least, points));
  const wanted = columns.map((column, i) => twips(extents[column].most, points) + 2 * CELL_MARGIN - least[i]);
  const fraction = Math.max(0, Math.min(1, (room - sum(least)) / sum(wanted)));
  const squeeze = Math.min(1, room / sum(least));
  return { columns, points, widths: least.map((width, i) => Math.floor(width * squeeze + wanted[i] * fraction)) };
}
