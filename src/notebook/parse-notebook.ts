import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import type { MimeBundle } from "../../kernel-lib/runtime/display/mime.js";
import { jsonFault } from "./json-fault.js";
import type { Cell, CellMetadata, Notebook, Output, TextCell } from "./notebook.js";

type Fields = Record<string, unknown>;

/** Reads the text of an .ipynb file of any nbformat 4. `name` stands for it in errors. */
export function parseNotebook(text: string, name: string): Notebook {
  const refuse = (reason: string): KindlabError => new KindlabError("INVALID_NOTEBOOK", `${name} ${reason}`);
  if (text.trim() === "") throw refuse("is empty.");
  if (/^<{7} /m.test(text)) throw refuse("holds the markers of a merge conflict (<<<<<<<). Resolve it first.");
  if (/^\s*<(!doctype|html)/i.test(text)) throw refuse("is a web page, not a notebook. Download the raw .ipynb file.");
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw refuse(`is not valid JSON: ${jsonFault(text)}.`);
  }

  if (isObject(json) && typeof json.nbformat === "number" && json.nbformat !== 4) {
    const wayOut = json.nbformat < 4 ? " Open it in JupyterLab and save it again." : "";
    throw refuse(`is in nbformat ${json.nbformat}, and kindlab reads nbformat 4.${wayOut}`);
  }
  if (!isObject(json) || !Array.isArray(json.cells)) {
    throw refuse('is JSON, but not a notebook: it has no list of "cells".');
  }
  const cells = json.cells.map((cell, index) =>
    parseCell(cell, (fault) => refuse(`is broken: cell ${index + 1} ${fault}.`)),
  );
  return { metadata: isObject(json.metadata) ? json.metadata : {}, cells: withUniqueIds(cells) };
}

function parseCell(cell: unknown, refuse: (fault: string) => Error): Cell {
  if (!isObject(cell)) throw refuse("is not an object");
  const { cell_type, attachments, execution_count, outputs } = cell;
  if (cell_type !== "code" && cell_type !== "markdown" && cell_type !== "raw") {
    throw refuse(`has the cell_type ${JSON.stringify(cell_type)}, which is not code, markdown or raw`);
  }
  const source = joinLines(cell.source);
  if (typeof source !== "string") throw refuse('has no "source" text');
  const metadata: CellMetadata = isObject(cell.metadata) ? cell.metadata : {};
  if (metadata.tags !== undefined && !isTextList(metadata.tags)) throw refuse("has tags that are not a list of names");

  const id = typeof cell.id === "string" && /^[\w-]{1,64}$/.test(cell.id) ? cell.id : "";
  if (cell_type !== "code") {
    const textCell: TextCell = { cell_type, id, metadata, source };
    if (isObject(attachments)) textCell.attachments = mapValues(attachments, parseBundle);
    return textCell;
  }
  return {
    cell_type,
    id,
    metadata,
    source,
    execution_count: typeof execution_count === "number" ? execution_count : null,
    outputs: Array.isArray(outputs) ? outputs.filter(isObject).map(parseOutput) : [],
  };
}

function parseOutput(output: Fields): Output {
  if ("text" in output) return { ...output, text: joinLines(output.text) } as Output;
  if ("data" in output) return { ...output, data: parseBundle(output.data) } as Output;
  return output as unknown as Output;
}

function parseBundle(bundle: unknown): MimeBundle {
  return isObject(bundle) ? mapValues(bundle, (value, type) => (type.endsWith("json") ? value : joinLines(value))) : {};
}

/** Cells had no ids before nbformat 4.5. New ones come from the position, so that two runs save the same file. */
function withUniqueIds(cells: Cell[]): Cell[] {
  const given = new Set(cells.map((cell) => cell.id));
  const kept = new Set([""]);
  return cells.map((cell, index) => {
    let { id } = cell;
    if (kept.has(id)) {
      id = `cell-${index + 1}`;
      while (given.has(id)) id += "-1";
    }
    kept.add(id);
    given.add(id);
    return { ...cell, id };
  });
}

function joinLines(value: unknown): unknown {
  return isTextList(value) ? value.join("") : value;
}

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function mapValues<T>(fields: Fields, convert: (value: unknown, key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, convert(value, key)]));
}
