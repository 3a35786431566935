import type { ColumnFormat } from "./column-format.js";

export interface PreviewColumn {
  readonly name: string;
  readonly type: string;
  /** A "number" is exact, as an integer or a decimal is. A "fraction" is a float or a double. */
  readonly align: "number" | "fraction" | "text";
  /** What the user asked for. Spark's text takes no notice of it. */
  readonly format?: ColumnFormat;
  /** For a column that `describe` or `summary` made: what the described column held. */
  readonly summarises?: "numbers" | "text";
}

/** The first rows of a table, with each value as Spark prints it. */
export interface Preview {
  readonly columns: readonly PreviewColumn[];
  readonly rows: readonly (readonly (string | null)[])[];
  readonly hasMore: boolean;
  readonly hidesTypes?: boolean;
}

const MIN_WIDTH = 3;
/** The spaces and the bar in a line of a vertical table. */
const RECORD_PADDING = 5;
const ESCAPES: Record<string, string> = {
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\f": "f",
  "\b": "b",
  "\v": "v",
  "\x07": "a",
};
const FULL_WIDTH =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;

const escapeControls = (text: string): string =>
  text.replace(/\p{Cc}/gu, (it) => (ESCAPES[it] ? `\\${ESCAPES[it]}` : it));
const widthOf = (text: string): number => text.length + (text.match(FULL_WIDTH)?.length ?? 0);
const widest = (texts: readonly string[]): number => texts.reduce((most, it) => Math.max(most, widthOf(it)), MIN_WIDTH);
const fill = (text: string, width: number): string => " ".repeat(width - widthOf(text));

/** Text cut to `length` characters as Spark cuts it. 0 leaves it whole. */
export function truncateText(text: string, length: number): string {
  if (length <= 0 || text.length <= length) return text;
  return length < 4 ? text.slice(0, length) : `${text.slice(0, length - 3)}...`;
}

export function footerOf({ rows, hasMore }: Preview): string {
  if (!hasMore) return "";
  const noun = rows.length === 1 ? "row" : "rows";
  return `only showing top ${rows.length} ${noun}`;
}

/** What Spark's `show` prints, to the character. */
export function textTable(preview: Preview, truncate: number, vertical: boolean): string {
  const names = preview.columns.map(({ name }) => escapeControls(name));
  const rows = preview.rows.map((row) => row.map((cell) => truncateText(escapeControls(cell ?? "NULL"), truncate)));
  if (!vertical) return grid(names, rows, truncate > 0) + footerOf(preview);
  return rows.length === 0 ? "(0 rows)" : records(names, rows) + footerOf(preview);
}

function grid(names: string[], rows: string[][], alignRight: boolean): string {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i])]));
  const pad = (cell: string, i: number): string =>
    alignRight ? fill(cell, widths[i]) + cell : cell + fill(cell, widths[i]);
  const line = (cells: string[]): string => `|${cells.map(pad).join("|")}|\n`;
  const rule = `+${widths.map((width) => "-".repeat(width)).join("+")}+\n`;
  return rule + line(names) + rule + rows.map(line).join("") + rule;
}

function records(names: string[], rows: string[][]): string {
  const nameWidth = widest(names);
  const valueWidth = widest(rows.flat());
  const record = (row: string[], index: number): string => {
    const lines = row.map((cell, i) => ` ${names[i]}${fill(names[i], nameWidth)} | ${cell}${fill(cell, valueWidth)} `);
    const heading = `-RECORD ${index}`.padEnd(nameWidth + valueWidth + RECORD_PADDING, "-");
    return `${heading}\n${lines.join("\n")}\n`;
  };
  return rows.map(record).join("");
}
