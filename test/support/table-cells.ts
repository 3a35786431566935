import { parseFragment } from "parse5";
import { elementsOf, textOf } from "#dist/src/export/html/elements.js";

/** The text of each cell of each row in some HTML. */
export function cellsOf(html) {
  const rows = elementsOf(parseFragment(html)).filter(({ tagName }) => tagName === "tr");
  return rows.map((row) => row.childNodes.map(textOf));
}
