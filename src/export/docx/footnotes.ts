import { FootnoteReferenceRun, Paragraph, type ParagraphChild, TextRun } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import { attribute, textOf } from "../html/elements.js";
import { isParagraph } from "./assemble.js";
import { anchorOf } from "./bookmarks.js";
import { childrenOf } from "./html-tree.js";
import type { Scope } from "./scope.js";

/** Moves the report's list of notes to the foot of the pages that refer to them. */
export class Footnotes {
  /** By number, as `Document` takes them. */
  readonly written: Record<number, { children: Paragraph[] }> = {};
  readonly #notes: Map<string | undefined, Tree.Element>;
  readonly #numbers = new Map<Tree.Element, number>();
  readonly #width: number;

  constructor(section: Tree.Element | undefined, width: number) {
    const items = (section ? childrenOf(section, "ol") : []).flatMap((list) => childrenOf(list, "li"));
    this.#notes = new Map(items.map((item) => [attribute(item, "id"), item]));
    this.#width = width;
  }

  /** The mark for a `sup.footnote-ref`, if there is such a note. */
  reference(mark: Tree.Element, { conversion, isInFootnote }: Scope): ParagraphChild | undefined {
    const [link] = childrenOf(mark, "a");
    const note = link && this.#notes.get(anchorOf(link));
    if (!note) return undefined;
    // A note has one reference, and a second only repeats its number.
    const earlier = this.#numbers.get(note);
    if (earlier) return new TextRun({ text: String(earlier), style: "FootnoteReference" });
    // Word refuses a note inside a note.
    if (isInFootnote)
      return new TextRun(
        ` (${textOf(note)
          .replace(/↩\ufe0e?/g, "")
          .replace(/\s+/g, " ")
          .trim()})`,
      );

    const number = this.#numbers.size + 1;
    this.#numbers.set(note, number);
    const [first, ...rest] = conversion
      .blocksIn(note, {
        conversion,
        style: "FootnoteText",
        format: {},
        width: this.#width,
        indent: 0,
        listDepth: 0,
        isAside: true,
        isInFootnote: true,
      })
      .filter(isParagraph);
    const opening = { style: "FootnoteText", ...first, children: [new TextRun(" "), ...(first?.children ?? [])] };
    this.written[number] = { children: [opening, ...rest].map((options) => new Paragraph(options)) };
    return new FootnoteReferenceRun(number);
  }
}
