import type { MimeBundle } from "../../kernel-lib/runtime/display/mime.js";
import type { Cell, Notebook, Output } from "../notebook/notebook.js";

/** The notebook in nbformat 4.5, with text split into lines as Jupyter saves it, so that it diffs well. */
export function toIpynb({ cells, metadata }: Notebook): string {
  return `${JSON.stringify({ cells: cells.map(savedCell), metadata, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
}

function savedCell(cell: Cell): object {
  const source = lines(cell.source);
  return cell.cell_type === "code" ? { ...cell, source, outputs: cell.outputs.map(savedOutput) } : { ...cell, source };
}

function savedOutput(output: Output): object {
  if (output.output_type === "stream") return { ...output, text: lines(output.text) };
  return output.output_type === "error" ? output : { ...output, data: savedBundle(output.data) };
}

function savedBundle(bundle: MimeBundle): MimeBundle {
  const saved = (type: string, value: unknown): unknown => {
    if (/^application\/(.*\+)?json$/.test(type)) return value;
    // The format allows only text under any other type.
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return type.startsWith("text/") ? lines(text) : text;
  };
  return Object.fromEntries(Object.entries(bundle).map(([type, value]) => [type, saved(type, value)]));
}

function lines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
