import type { MimeBundle } from "../../kernel-lib/runtime/display/mime.js";
import type { ErrorContent, StreamContent } from "../protocol/content.js";
import type { RunRecord } from "./run-record.js";

/** A notebook in nbformat 4, under the format's own names. Text that a file splits into lines is joined here. */
export interface Notebook {
  metadata: NotebookMetadata;
  cells: Cell[];
}

export interface NotebookMetadata {
  title?: string;
  kernelspec?: { name: string; display_name: string; language?: string };
  language_info?: { name: string };
  kindlab?: {
    run?: RunRecord;
    parameters?: Record<string, string>;
    /** A digest of the cells of a student's copy, as it was handed out. */
    handout?: string;
  };
  [key: string]: unknown;
}

export type Cell = CodeCell | TextCell;

export interface CellMetadata {
  tags?: string[];
  /** What `record` kept while the cell ran. */
  kindlab?: { records?: Record<string, unknown> };
  [key: string]: unknown;
}

export interface CodeCell {
  cell_type: "code";
  id: string;
  metadata: CellMetadata;
  source: string;
  execution_count: number | null;
  outputs: Output[];
}

export interface TextCell {
  cell_type: "markdown" | "raw";
  id: string;
  metadata: CellMetadata;
  source: string;
  attachments?: Record<string, MimeBundle>;
}

export type Output = StreamOutput | DisplayOutput | ErrorOutput;

export interface StreamOutput extends StreamContent {
  output_type: "stream";
}

export interface DisplayOutput {
  output_type: "display_data" | "execute_result";
  data: MimeBundle;
  metadata: Record<string, unknown>;
  execution_count?: number | null;
}

export interface ErrorOutput extends ErrorContent {
  output_type: "error";
}

export function hasTag(cell: Cell, tag: string): boolean {
  return cell.metadata.tags?.includes(tag) ?? false;
}

export function codeCells(notebook: Notebook): CodeCell[] {
  return notebook.cells.filter((cell) => cell.cell_type === "code");
}

/** Every rich output of the notebook, in order. */
export function displayedBundles(notebook: Notebook): MimeBundle[] {
  return codeCells(notebook).flatMap((cell) =>
    cell.outputs.flatMap((output) => ("data" in output ? [output.data] : [])),
  );
}
