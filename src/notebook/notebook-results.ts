import { codeCells, type Notebook } from "./notebook.js";

/** `{ name: value }` for each `record(name, value)`. A name recorded twice keeps its last value. */
export function notebookResults(notebook: Notebook): Record<string, unknown> {
  return Object.fromEntries(
    codeCells(notebook).flatMap((cell) => Object.entries(cell.metadata.kindlab?.records ?? {})),
  );
}
