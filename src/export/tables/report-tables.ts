import { defaultTreeAdapter, parseFragment, serialize } from "parse5";
import { NOTICE_MIME } from "../../../kernel-lib/runtime/display/mime.js";
import type { Notice } from "../../../kernel-lib/runtime/display/notice.js";
import type { Notebook, Output } from "../../notebook/notebook.js";
import { elementsOf } from "../html/elements.js";
import { hasClass, readTable } from "./read-table.js";
import { tableHtml } from "./table-html.js";

/**
 * A notebook as a report's reader gets it: its tables have readable numbers and no types, and the hints to its author
 * are gone. `isPaged` is for paper, where a table cannot scroll.
 */
export function withReportTables(notebook: Notebook, { isPaged = false }: { isPaged?: boolean } = {}): Notebook {
  const cells = notebook.cells.map((cell) => {
    if (cell.cell_type !== "code") return cell;
    const outputs = cell.outputs.filter((output) => !isHint(output)).map((output) => forReader(output, isPaged));
    return { ...cell, outputs };
  });
  return { ...notebook, cells };
}

function isHint(output: Output): boolean {
  return "data" in output && (output.data[NOTICE_MIME] as Notice | undefined)?.level === "hint";
}

function forReader(output: Output, isPaged: boolean): Output {
  if (!("data" in output)) return output;
  const html = output.data["text/html"];
  if (typeof html !== "string" || !html.includes("kindlab-table")) return output;
  const fragment = parseFragment(html);
  // An app's still can hold several tables, and its text is none of them.
  const savedText = html.startsWith('<div class="kindlab-table') ? String(output.data["text/plain"] ?? "") : "";
  for (const old of elementsOf(fragment).filter((element) => hasClass(element, "kindlab-table"))) {
    const [table] = parseFragment(tableHtml(readTable(old, savedText), isPaged)).childNodes;
    defaultTreeAdapter.insertBefore(old.parentNode ?? fragment, table, old);
    defaultTreeAdapter.detachNode(old);
  }
  return { ...output, data: { ...output.data, "text/html": serialize(fragment) } };
}
