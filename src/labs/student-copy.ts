import { createHash } from "node:crypto";
import type { Cell, Notebook } from "../notebook/notebook.js";
import { gradingOf, isLocked, withRegions } from "./nbgrader.js";

const stubFor = ({ cell_type }: Cell): string[] =>
  cell_type === "code" ? ["// YOUR CODE HERE", 'throw new Error("Not answered yet");'] : ["YOUR ANSWER HERE"];

/** The master without its solutions, its hidden tests, or anything that running them left behind. */
export function studentCopy({ cells, metadata: { kindlab: _run, widgets: _state, ...metadata } }: Notebook): Notebook {
  const copied = cells.map(studentCell);
  return { metadata: { ...metadata, kindlab: { handout: digestOf(copied) } }, cells: copied };
}

/** Whether a notebook is a copy that nobody has worked in: its cells are as they were handed out. */
export function isUntouchedCopy({ cells, metadata }: Notebook): boolean {
  return metadata.kindlab?.handout === digestOf(cells);
}

function digestOf(cells: readonly Cell[]): string {
  const sources = JSON.stringify(cells.map(({ source }) => source));
  return createHash("sha256").update(sources).digest("hex").slice(0, 16);
}

function studentCell(cell: Cell): Cell {
  let hasStub = false;
  const marked = withRegions(cell, (region, indent) => {
    hasStub ||= region === "SOLUTION";
    return region === "SOLUTION" ? stubFor(cell).map((line) => indent + line) : [];
  });
  // As in nbgrader, a solution cell with no markers is all solution.
  const source = gradingOf(cell).solution && !hasStub ? stubFor(cell).join("\n") : marked;
  const { kindlab: _records, execution: _timings, ...metadata } = cell.metadata;
  if (gradingOf(cell).grade_id) metadata.deletable = false;
  if (isLocked(cell)) metadata.editable = false;
  if (cell.cell_type === "code") return { ...cell, source, metadata, outputs: [], execution_count: null };
  const attachments = Object.entries(cell.attachments ?? {}).filter(([name]) =>
    [name, encodeURI(name)].some((it) => source.includes(`attachment:${it}`)),
  );
  return { ...cell, source, metadata, attachments: attachments.length ? Object.fromEntries(attachments) : undefined };
}
