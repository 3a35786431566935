import { NOTICE_MIME, VEGA_LITE_MIME } from "../../kernel-lib/runtime/display/mime.js";
import type { Notice } from "../../kernel-lib/runtime/display/notice.js";
import { captionsOf, isHidden } from "../notebook/cell-marks.js";
import type { CodeCell, Notebook, Output } from "../notebook/notebook.js";
import { bundleImage } from "./html/images.js";

/** A figure's or a table's number and caption. */
export interface Caption {
  readonly label: string;
  readonly text: string;
}

function kindOf(output: Output): "Figure" | "Table" | undefined {
  if (!("data" in output)) return undefined;
  if (bundleImage(output.data)) return "Figure";
  return /^<div class="kindlab-table|^\s*<table/.test(String(output.data["text/html"])) ? "Table" : undefined;
}

/** Numbers a report's figures and tables as they come. */
export class Captions {
  readonly #counts = { Figure: 0, Table: 0 };

  /** A caption for each of a cell's outputs that is a figure or a table. `section` serves for those that have none. */
  of(cell: CodeCell, section: string): (Caption | undefined)[] {
    const given = captionsOf(cell);
    const kinds = cell.outputs.map(kindOf);
    // With a caption for each, those replace the charts' titles too.
    const isComplete = given.length >= kinds.filter(Boolean).length;
    return cell.outputs.map((output, i) => {
      const kind = kinds[i];
      if (!kind || !("data" in output)) return undefined;
      const { title, description } = (output.data[VEGA_LITE_MIME] ?? {}) as {
        title?: string | { text?: string };
        description?: string;
      };
      const chartTitle = typeof title === "object" ? title?.text : title;
      const preferred = isComplete ? undefined : chartTitle;
      const text = preferred ?? given.shift() ?? description ?? section;
      this.#counts[kind]++;
      return { label: `${kind} ${this.#counts[kind]}`, text: String(text) };
    });
  }
}

/** The cell as a report shows it. A hint is advice on the code, so it goes when the code does. */
export function asShown(cell: CodeCell, hidesCode: boolean | undefined): CodeCell {
  const isCodeHidden = hidesCode || isHidden(cell, "input");
  const isHint = (output: Output): boolean =>
    "data" in output && (output.data[NOTICE_MIME] as Notice | undefined)?.level === "hint";
  const outputs = isHidden(cell, "output") ? [] : cell.outputs.filter((output) => !(isCodeHidden && isHint(output)));
  return { ...cell, outputs };
}

/** Who wrote the notebook, from nbformat's `authors`. */
export function authorsOf({ metadata }: Notebook): string {
  return [metadata.authors ?? []]
    .flat()
    .map((it) => String((it as { name?: string })?.name ?? it))
    .join(", ");
}

export interface ExportOptions {
  /** The notebook that ran, and the file to write. */
  readonly path: string;
  readonly target: string;
  readonly hidesCode?: boolean;
}
