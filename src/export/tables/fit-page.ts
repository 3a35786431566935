import type { ReadableColumn } from "../../../kernel-lib/runtime/display/readable-columns.js";

// Widths are in ems of the table's own font. They are estimates, on the wide side of the fonts that systems have.

/** The text of an A4 page with margins of 25 mm, for a table in 8.5 points. */
export const PAGE_WIDTH = 53;
/** A table is shrunk this far before it is split, which leaves type of about 7 points. */
const SMALLEST_SCALE = 0.82;
/** Matches the cells' padding in print. */
const PADDING = 1;
/** A word that is wider, such as an address or a hash, may break. */
const LONGEST_WORD = 14;
/** Text up to this width stays on one line, so that a date or a name does. */
const SHORT_TEXT = 12;
const BOLD = 1.1;

const WIDTHS: readonly [RegExp, number][] = [
  [/[ .,:;'|!iljI\u00a0\u202f]/, 0.33],
  [/[ftr()/-]/, 0.42],
  [/[mwMW%@]/, 0.98],
  [/\p{Lu}/u, 0.73],
  [/[\0-\u2e7f]/, 0.63],
];

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += WIDTHS.find(([characters]) => characters.test(character))?.[1] ?? 1;
  return width;
}

const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

/** Where a heading may break besides at its spaces: `Weekly_|Sales`, `avg(|Price)`. */
export const HEADING_BREAK = /(?<=[_(])(?=\p{L})/u;

export const isShortText = (text: string): boolean => widthOf(text) <= SHORT_TEXT;
export const hasLongWord = (text: string): boolean => widest(text.split(/\s/)) > LONGEST_WORD;

/** The least room in which a column breaks no number, and stays readable. */
function leastWidth({ label, cells, isNumeric, gaps }: ReadableColumn): number {
  const heading = widest(label.split(/\s/).flatMap((word) => word.split(HEADING_BREAK)));
  const values = widest(cells.map((cell, row) => (cell ?? "NULL") + "0".repeat(Math.ceil(gaps?.[row] ?? 0))));
  const body = isNumeric ? values : Math.min(values, LONGEST_WORD);
  return Math.max(Math.min(heading, LONGEST_WORD) * BOLD, body) + PADDING;
}

const totalWidth = (columns: readonly ReadableColumn[]): number =>
  columns.reduce((sum, column) => sum + leastWidth(column), 0);

/** How far these columns must shrink to fit across a page: 1 if they fit as they are. */
export const scaleFor = (columns: readonly ReadableColumn[]): number => Math.min(1, PAGE_WIDTH / totalWidth(columns));

/** Whether the columns can stand further apart, and still fit. */
export const isRoomy = (columns: readonly ReadableColumn[]): boolean =>
  totalWidth(columns) + columns.length * PADDING <= PAGE_WIDTH;

/** Columns in parts that each fit across a page. Every part starts with the first column, which names the rows. */
export function splitColumns(columns: readonly ReadableColumn[]): ReadableColumn[][] {
  if (scaleFor(columns) >= SMALLEST_SCALE) return [[...columns]];
  const fewest = partsWithin(columns, PAGE_WIDTH / SMALLEST_SCALE);
  // The narrowest parts that are no more in number, so that the last is not left with one column.
  for (let room = PAGE_WIDTH / 2; room < PAGE_WIDTH / SMALLEST_SCALE; room += 2) {
    const parts = partsWithin(columns, room);
    if (parts.length <= fewest.length) return parts;
  }
  return fewest;
}

function partsWithin([first, ...others]: readonly ReadableColumn[], room: number): ReadableColumn[][] {
  const firstWidth = leastWidth(first);
  const parts = [[first]];
  let used = firstWidth;
  for (const column of others) {
    const width = leastWidth(column);
    if (used + width > room && parts[parts.length - 1].length > 1) {
      parts.push([first]);
      used = firstWidth;
    }
    parts[parts.length - 1].push(column);
    used += width;
  }
  return parts;
}
