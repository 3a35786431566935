import { escapeMarkdown } from "../../../kernel-lib/runtime/display/display.js";
import { attribute, elementsOf, textOf } from "../html/elements.js";
import { safeFragment } from "../html/safe-fragment.js";

/** A table of kindlab's own as a pipe table, with its footer. */
export function pipeTable(html: string): string {
  const elements = elementsOf(safeFragment(html.replace(/<br><small.*?<\/small>/g, "")));
  const rows = elements
    .filter((it) => it.tagName === "tr")
    .map((row) => elementsOf(row).filter((it) => /^t[hd]$/.test(it.tagName)));
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const [head, ...body] = rows.map((cells) => line(cells.map((cell) => cellText(textOf(cell)))));
  const rule = line((rows[0] ?? []).map((cell) => (attribute(cell, "class") === "num" ? "--:" : "---")));
  const footers = elements.filter((it) => it.tagName === "p").map((it) => `_${textOf(it)}_`);
  return [[head, rule, ...body].join("\n"), ...footers].join("\n\n");
}

/** A minus sign and an underscore inside a name are safe in a table, and read better unescaped. */
function cellText(text: string): string {
  return escapeMarkdown(text)
    .replace(/^&#45;(?=\d)/, "-")
    .replace(/(?<=\w)&#95;(?=\w)/g, "_");
}
