import { type IParagraphOptions, Paragraph, Table } from "docx";
import { type Block, PAGE_BREAK } from "./scope.js";

export const isParagraph = (block: Block | undefined): block is IParagraphOptions =>
  typeof block === "object" && !(block instanceof Table);

/** The blocks, with each paragraph on the same page as what follows it. */
export function keptWithNext(blocks: readonly Block[]): Block[] {
  return blocks.map((block) => (isParagraph(block) ? { ...block, keepNext: true } : block));
}

/** Blocks as the content of a section or a cell. */
export function assemble(blocks: readonly Block[]): (Paragraph | Table)[] {
  const content: (Paragraph | Table)[] = [];
  for (const [index, block] of blocks.entries()) {
    if (block === PAGE_BREAK) continue;
    // A break of its own would leave an empty page where the one before it is full.
    const pageBreakBefore = blocks[index - 1] === PAGE_BREAK || undefined;
    if (isParagraph(block)) {
      content.push(new Paragraph({ pageBreakBefore, ...block }));
      continue;
    }
    if (pageBreakBefore) content.push(new Paragraph({ style: "Gap", pageBreakBefore }));
    content.push(block);
    // A table has no space after it, and Word joins two that touch.
    const next = blocks[index + 1];
    const hasNote = isParagraph(next) && next.style === "Note";
    if (!hasNote) content.push(new Paragraph({ style: "Gap" }));
  }
  return content;
}
