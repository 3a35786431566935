import type { Cell } from "./notebook.js";

const COMMENT = /^\s*(?:\/\/|--)\s*kindlab:(.*)$/gm;
const CAPTION_COMMENT = /^\s*(?:\/\/|--)\s*caption:(.*)$/gm;

/** A cell's tags, and the same words from its `// kindlab:` comments, which are quicker to write in any editor. */
export function marksOf(cell: Cell): string[] {
  const written =
    cell.cell_type === "code" ? [...cell.source.matchAll(COMMENT)].flatMap(([, list]) => list.split(",")) : [];
  return [...(cell.metadata.tags ?? []), ...written].map((mark) => mark.trim().replace(/[\s:_]+/g, "-"));
}

/** Whether a report leaves this part of a cell out. The words are Jupyter Book's and nbconvert's. */
export function isHidden(cell: Cell, part: "input" | "output" | "cell"): boolean {
  const names = part === "input" ? "input|code" : part;
  return marksOf(cell).some((mark) => new RegExp(`^(hide|remove)-(${names}|cell)$`).test(mark));
}

/** The captions of a cell's tables and untitled figures in turn, from its metadata or its `// caption:` comments. */
export function captionsOf({ metadata, source }: Cell): string[] {
  const comments = [...source.matchAll(CAPTION_COMMENT)].map(([, text]) => text.trim());
  // The metadata holds one caption, or a list.
  return [metadata.caption ?? comments].flat().map(String);
}

/** The code without the comments that only mark it or give its captions. */
export function withoutMarks(source: string): string {
  const isMark = (line: string): boolean => line.search(COMMENT) === 0 || line.search(CAPTION_COMMENT) === 0;
  return source
    .split("\n")
    .filter((line) => !isMark(line))
    .join("\n");
}
