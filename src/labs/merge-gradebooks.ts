import { asPlainText, isSameColumn, type Sheet, STUDENT } from "./gradebook-file.js";

type Row = readonly string[];

/** These hold what students wrote, and a spreadsheet may have saved it again without its apostrophe. */
const STUDENTS_TEXT = [STUDENT, "findings", "notes"];

export interface Merged extends Sheet {
  /** The students of the earlier gradebook who were not graded this time. */
  readonly carriedOver: readonly string[];
  /** Whether a new result took the place of another value, which a teacher may have typed. */
  readonly replacesValues: boolean;
}

/**
 * New results, with all else that an earlier gradebook holds: the marks in the `manual` columns, any column that was
 * added to it, and its other students.
 */
export function mergeGradebooks(fresh: Sheet, earlier: Sheet, manual: readonly string[]): Merged {
  const sources = sourceColumns(fresh.columns, earlier.columns);
  const added = [...earlier.columns.keys()].filter((i) => !sources.includes(i));
  const columns = [...fresh.columns, ...added.map((i) => earlier.columns[i])];
  const inNewLayout = (row: Row): Row =>
    [...sources, ...added].map((source, i) => {
      const cell = row[source] ?? "";
      return STUDENTS_TEXT.includes(columns[i]) ? asPlainText(cell) : cell;
    });
  const unmatched = earlier.rows.map(inNewLayout);
  const earlierRows = takeRowsOf(fresh.rows, unmatched);

  const isComputed = (i: number): boolean => i < fresh.columns.length && !manual.includes(columns[i]);
  const rows = fresh.rows.map((row, n) =>
    columns.map((_, i) => (isComputed(i) ? row[i] : (earlierRows[n]?.[i] ?? ""))),
  );
  // The first column is the name by which the rows were matched.
  const isReplaced = (was: string, now: string, i: number): boolean => i > 0 && was !== "" && was !== now;
  const replacesValues = rows.some((row, n) => earlierRows[n]?.some((cell, i) => isReplaced(cell, row[i], i)));
  return { columns, rows: [...rows, ...unmatched], carriedOver: unmatched.map(([student]) => student), replacesValues };
}

/** Where each column is among the earlier ones, or -1. A name that comes twice is matched in order. */
function sourceColumns(columns: Row, earlier: Row): number[] {
  const sources: number[] = [];
  for (const name of columns) {
    sources.push(earlier.findIndex((it, i) => isSameColumn(it, name) && !sources.includes(i)));
  }
  return sources;
}

/** Takes each student's row out of `earlier`. Exact names are matched first. */
function takeRowsOf(students: readonly Row[], earlier: Row[]): (Row | undefined)[] {
  const take = (isMatch: (name: string) => boolean): Row | undefined => {
    const at = earlier.findIndex(([name]) => isMatch(name));
    return at < 0 ? undefined : earlier.splice(at, 1)[0];
  };
  const exact = students.map(([student]) => take((name) => name === student));
  return students.map(([student], n) => exact[n] ?? take((name) => name.normalize() === asSpreadsheetsSave(student)));
}

/** A spreadsheet takes a student number for a number, and drops its leading zeros. */
const asSpreadsheetsSave = (student: string): string => student.normalize().replace(/^0+(?=\d+$)/, "");
