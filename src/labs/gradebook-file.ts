import { existsSync } from "node:fs";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { recordsOf } from "../../kernel-lib/io/formats/csv/records.js";
import { readText } from "../../kernel-lib/io/formats/text-files/read-text.js";
import { listFiles } from "../../kernel-lib/io/tables/list-files.js";

export const STUDENT = "student";

/** Each cell is text as it stands in the file, and every row is as wide as `columns`. */
export interface Sheet {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

const SEPARATORS = [",", ";", "\t"];

export const isSameColumn = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();

/** The gradebook at `path`, as kindlab wrote it or as a spreadsheet saved it again. */
export async function readGradebook(path: string): Promise<Sheet | undefined> {
  if (!existsSync(path)) return undefined;
  for (const separator of SEPARATORS) {
    const lines = await linesOf(path, separator);
    if (lines.length === 0) return undefined;
    const [header, ...rows] = /^sep=.?$/.test(lines[0].join(separator)) ? lines.slice(1) : lines;
    if (!header?.some((name) => isSameColumn(name, STUDENT))) continue;
    const width = lines.reduce((most, line) => Math.max(most, line.length), 0);
    const padded = (line: string[]): string[] => Array.from({ length: width }, (_, i) => line[i] ?? "");
    return { columns: padded(header), rows: rows.filter((row) => row.some(Boolean)).map(padded) };
  }
  throw new KindlabError(
    "INVALID_GRADEBOOK",
    `${path} has no column named ${STUDENT} on its first line, so the marks in it could not be kept.\nPut the heading back, move the file, or name another folder.`,
  );
}

async function linesOf(path: string, delimiter: string): Promise<string[][]> {
  const [file] = await listFiles(path);
  const dialect = { delimiter, quote: '"', escape: '"', comment: "", trimStart: false, trimEnd: false };
  const lines: string[][] = [];
  for await (const records of recordsOf(readText(file), dialect, path)) {
    for (const { fields } of records) lines.push(fields.map((field) => field ?? ""));
  }
  return lines;
}

export function gradebookCsv({ columns, rows }: Sheet): string {
  const quoted = (text: string): string => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return [columns, ...rows].map((row) => `${row.map(quoted).join(",")}\n`).join("");
}

/** A spreadsheet would run text that starts with one of these signs, and does not after an apostrophe. */
export function asPlainText(text: string): string {
  return /^[\s\p{Cf}]*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/u.test(text) ? `'${text}` : text;
}
