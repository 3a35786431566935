import type { Finding } from "../../kernel-lib/extensions/checks/finding.js";
import { FINDING_MIME } from "../../kernel-lib/runtime/display/mime.js";
import { marksOf } from "./cell-marks.js";
import { type CodeCell, codeCells, type Notebook } from "./notebook.js";

export interface CellFinding extends Finding {
  readonly cell: CodeCell;
  /** Whether its cell is marked `allow RULE`. */
  readonly isAllowed: boolean;
}

export function notebookFindings(notebook: Notebook): CellFinding[] {
  return codeCells(notebook).flatMap((cell) =>
    cell.outputs.flatMap((output) => {
      const found = "data" in output ? (output.data[FINDING_MIME] as Finding | undefined) : undefined;
      if (!found) return [];
      const isAllowed = marksOf(cell).includes(`allow-${found.rule}`);
      return [{ rule: found.rule, message: String(found.message), cell, isAllowed }];
    }),
  );
}
