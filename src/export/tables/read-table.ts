import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { FORMATTED_CLASS } from "../../../kernel-lib/runtime/display/html-table.js";
import type { ReadableColumn } from "../../../kernel-lib/runtime/display/readable-columns.js";
import { attribute, elementsOf, textOf } from "../html/elements.js";
import { reformatted } from "./older-table.js";

/** A table of kindlab's own, as a report has it. */
export interface ReportTable {
  readonly columns: readonly ReadableColumn[];
  /** Tells the reader that rows are left out, or that there are none. */
  readonly note: string;
}

export const hasClass = (element: Tree.Element, name: string): boolean =>
  (attribute(element, "class") ?? "").split(" ").includes(name);

/** Reads the element that `htmlTable` wrote, in any version. `savedText` is the same table as Spark prints it. */
export function readTable(container: Tree.Element, savedText = ""): ReportTable {
  const elements = elementsOf(container);
  const [head = [], ...body] = elements
    .filter(({ tagName }) => tagName === "tr")
    .map((row) => elementsOf(row).filter(({ tagName }) => tagName === "th" || tagName === "td"));
  const types = head.map((cell) => elementsOf(cell).findLast(({ tagName }) => tagName === "small"));
  const typeNames = types.map((type) => (type ? textOf(type) : ""));
  const columns = head.map((cell, i) => {
    const heading = textOf(cell);
    return {
      label: heading.slice(0, heading.length - typeNames[i].length),
      isNumeric: hasClass(cell, "num"),
      cells: body.map((row) => (row[i] && !hasClass(row[i], "null") ? textOf(row[i]) : null)),
      gaps: body.map((row) => (row[i] ? gapIn(row[i]) : 0)),
    };
  });
  const footer = elements.find(({ tagName }) => tagName === "p");
  return {
    columns: hasClass(container, FORMATTED_CLASS) ? columns : reformatted(columns, typeNames, savedText),
    note: footer ? noteOf(textOf(footer)) : "",
  };
}

function gapIn(cell: Tree.Element): number {
  const [gap] = elementsOf(cell);
  return Number(/([\d.]+)ch/.exec((gap && attribute(gap, "style")) ?? "")?.[1] ?? 0);
}

/** Spark's words are for the author. */
function noteOf(footer: string): string {
  if (footer === "no rows") return "There are no rows.";
  const count = /^only showing top (\d+) rows?$/.exec(footer)?.[1];
  if (count === undefined) return footer;
  if (count === "0") return "The rows are not shown.";
  return count === "1" ? "Only the first row is shown." : `Only the first ${count} rows are shown.`;
}
