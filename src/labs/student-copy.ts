import type { Cell, Notebook } from "../notebook/notebook.js";
import { gradingOf, isLocked, withRegions } from "./nbgrader.js";

const stubFor = ({ cell_type }: Cell): string[] =>
  cell_type === "code" ? ["// YOUR CODE HERE", 'throw new Error("Not answered yet");'] : ["YOUR ANSWER HERE"];

/** The master without its solutions, its hidden tests, or anything that running them left behind. */
export function studentCopy({ cells, metadata: { kindlab: _run, widgets: _state, ...metadata } }: Notebook): Notebook {
  return { metadata, cells: cells.map(studentCell) };
}

/** Whether a notebook is a copy that nobody has worked in: nothing has run, and every answer is still its stub. */
export function isUntouchedCopy({ cells }: Notebook): boolean {
  const hasRun = (cell: Cell): boolean => cell.cell_type === "code" && cell.execution_count !== null;
  const answers = cells.filter((cell) => gradingOf(cell).solution);
  const isStub = (cell: Cell): boolean => cell.source.replace(/^[ \t]+/gm, "").includes(stubFor(cell).join("\n"));
  return !cells.some(hasRun) && answers.every(isStub);
}

function studentCell(cell: Cell): Cell {
  let hasStub = false;
  const marked = withRegions(cell, (region, indent) => {
    hasStub ||= region === "SOLUTION";
    return region === "SOLUTION" ? stubFor(cell).map((line) => indent + line) : [];
  });
  // As in nbgrader, a solution cell with no markers is all solution.
  const source = gradingOf(cell).solution && !hasStub ? stubFor(cell).join("\n") : marked;
  const { kindlab: _records, execution: _timings, ...kept } = cell.metadata;
  const metadata = {
    ...kept,
    ...(gradingOf(cell).grade_id && { deletable: false }),
    ...(isLocked(cell) && { editable: false }),
  };
  if (cell.cell_type === "code") return { ...cell, source, metadata, outputs: [], execution_count: null };
  const attachments = Object.entries(cell.attachments ?? {}).filter(([name]) =>
    [name, encodeURI(name)].some((it) => source.includes(`attachment:${it}`)),
  );
  return { ...cell, source, metadata, attachments: attachments.length ? Object.fromEntries(attachments) : undefined };
}
