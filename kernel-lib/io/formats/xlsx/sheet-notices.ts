import type { Notice } from "../../../runtime/display/notice.js";
import type { Sheet } from "./read-sheet.js";
import { columnLetters } from "./references.js";
import type { Workbook } from "./workbook.js";

const COMPUTE_IT = "Open it in Excel or LibreOffice and save it, which computes them.";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Where the rows that were read are not what a person sees in the sheet. */
export function noticesOfSheet(workbook: Workbook, sheet: Sheet, fileName: string): Notice[] {
  const notices: Notice[] = [];
  const tell = (level: Notice["level"], finding: string): void => {
    notices.push({ level, message: `${fileName} has ${finding}` });
  };
  const { errors, unsavedFormulas, hiddenRows } = sheet;

  if (unsavedFormulas.count > 0) {
    const formulas = counted(unsavedFormulas.count, "formula");
    tell(
      "warning",
      `${formulas} with no saved value, read as null, the first in ${unsavedFormulas.first}. ${COMPUTE_IT}`,
    );
  }
  if (workbook.needsComputing && sheet.hasOnlyZeroFormulas) {
    tell("warning", `formulas that seem never to have been computed: the saved value of each is 0. ${COMPUTE_IT}`);
  }
  if (errors.count > 0) {
    tell("warning", `${counted(errors.count, "cell")} with an error, read as null. The first is ${errors.first}.`);
  }

  const merged = mergedInTable(sheet);
  if (merged.length > 0) {
    const ranges = counted(merged.length, "range");
    tell("warning", `${ranges} of merged cells, such as ${merged[0]}. Only the first cell of a range holds its value.`);
  }
  if (hiddenRows.count > 0) {
    const rows = counted(hiddenRows.count, "hidden or filtered row");
    tell("hint", `${rows}, starting at row ${hiddenRows.first}. Such rows are read like the rest.`);
  }
  const hidden = hiddenInTable(sheet);
  if (hidden.length > 0) tell("hint", `hidden columns, which are read like the rest: ${hidden.join(", ")}.`);
  return notices;
}

/** A merged title above the table, or a merged note below it, leaves no gap in it. */
function mergedInTable({ rows, mergedRanges }: Sheet): string[] {
  if (rows.length === 0) return [];
  const lastLine = rows[rows.length - 1].line;
  return mergedRanges.filter((range) => {
    const [top, bottom = top] = (range.match(/\d+/g) ?? []).map(Number);
    return bottom >= rows[0].line && top <= lastLine;
  });
}

function hiddenInTable({ rows, hiddenColumns }: Sheet): string[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const isHidden = (column: number): boolean => hiddenColumns.some(([from, to]) => column >= from && column <= to);
  return [...Array(width).keys()].filter(isHidden).map(columnLetters);
}
