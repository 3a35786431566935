import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import type { Cell, Notebook } from "../notebook/notebook.js";
import { readNotebook } from "../notebook/read-notebook.js";

/** nbgrader's cell metadata. */
export interface Grading {
  readonly grade_id?: string;
  readonly grade?: boolean;
  readonly solution?: boolean;
  readonly locked?: boolean;
  readonly task?: boolean;
  readonly points?: number;
}

export const gradingOf = ({ metadata }: Cell): Grading =>
  (typeof metadata.nbgrader === "object" && metadata.nbgrader) || {};

/** Whether running the cell decides its points. */
export const isTest = (cell: Cell): boolean =>
  cell.cell_type === "code" && Boolean(gradingOf(cell).grade) && !gradingOf(cell).solution;

/** Whether the cell is the teacher's, so that a student's changes to it do not count. */
export const isLocked = (cell: Cell): boolean =>
  !gradingOf(cell).solution && Boolean(gradingOf(cell).locked || gradingOf(cell).grade);

const MARKER = /^(\s*)\W*\b(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)\b/;

const MARKER_WORDS = "(BEGIN|END)[\\s_-]*(SOLUTION|HIDDEN|MARK[\\s_-]*SCHEME)";

/** A line that was surely meant as a marker. Passing over it would hand out what it was to hide. */
const isMisspeltMarker = (line: string): boolean =>
  new RegExp(`\\b${MARKER_WORDS}`).test(line) ||
  new RegExp(`(^\\W*|(//|/\\*|#)\\W*)${MARKER_WORDS}(s|[\\s_-]*tests?)?\\W*$`, "i").test(line);

/** The source with each marked region changed. `change` is given the region's name, its indent and its lines. */
export function withRegions(cell: Cell, change: (region: string, indent: string, lines: string[]) => string[]): string {
  const kept: string[] = [];
  let open: { region: string; indent: string; lines: string[] } | undefined;
  const [firstLine] = cell.source.trim().split("\n");
  const cellName = gradingOf(cell).grade_id ?? `that starts "${firstLine}"`;
  const refuse = (fault: string): KindlabError => new KindlabError("INVALID_LAB", `In the cell ${cellName}, ${fault}`);
  const unbalanced = (region: string): KindlabError => refuse(`BEGIN ${region} and END ${region} do not pair up.`);
  for (const line of cell.source.split(/\r?\n/)) {
    const [, indent, edge, region] = MARKER.exec(line) ?? [];
    if (!edge && isMisspeltMarker(line)) {
      throw refuse(
        `"${line.trim()}" is not a marker. On a line of its own, write BEGIN or END, then SOLUTION, HIDDEN TESTS or MARK SCHEME.`,
      );
    }
    if (!edge) {
      (open?.lines ?? kept).push(line);
    } else if (edge === "BEGIN" && !open) {
      open = { region, indent, lines: [] };
    } else if (edge === "END" && open?.region === region) {
      kept.push(...change(region, open.indent, open.lines));
      open = undefined;
    } else {
      throw unbalanced(region);
    }
  }
  if (open) throw unbalanced(open.region);
  return kept.join("\n");
}

/** Reads a master notebook, and refuses one whose grading would be unclear. */
export function readMaster(path: string): Notebook {
  const master = readNotebook(path);
  const ids = new Set<string>();
  for (const [i, cell] of master.cells.entries()) {
    const { grade_id: id, grade, solution, locked, points } = gradingOf(cell);
    const refuse = (fault: string): KindlabError =>
      new KindlabError("INVALID_LAB", `Cell ${i + 1} of ${path} ${fault}`);
    if ((grade || solution || locked) && (!id || ids.has(id))) {
      throw refuse("needs a grade_id of its own, in its nbgrader metadata.");
    }
    if (grade && !(Number(points) >= 0)) throw refuse("is graded, and needs points, in its nbgrader metadata.");
    if (id) ids.add(id);
    withRegions(cell, () => []);
  }
  return master;
}
