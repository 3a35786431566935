import type { IParagraphOptions, Table } from "docx";
import type { DefaultTreeAdapterTypes as Tree } from "parse5";
import type { Bookmarks } from "./bookmarks.js";
import type { Footnotes } from "./footnotes.js";
import type { Picture } from "./pictures.js";
import type { Style } from "./styles.js";
import type { Format } from "./text-format.js";

export const PAGE_BREAK = "page break";

/** A paragraph stays as its options until the end, so that what holds it can number it or keep it with the next. */
export type Block = IParagraphOptions | Table | typeof PAGE_BREAK;

/** What all of one document shares. */
export interface Conversion {
  readonly bookmarks: Bookmarks;
  readonly footnotes: Footnotes;
  readonly pictures: ReadonlyMap<Tree.Element, Picture>;
  /** The level of HTML's heading that becomes Heading 1. */
  readonly topHeading: number;
  /** The content of an element as blocks. Lists, tables and notes get it from here, so that no imports form a circle. */
  blocksIn(parent: Tree.Element, scope: Scope): Block[];
}

/** What a node inherits from the elements around it. Lengths are in twips. */
export interface Scope {
  readonly conversion: Conversion;
  readonly style: Style;
  readonly format: Format;
  readonly alignment?: IParagraphOptions["alignment"];
  readonly width: number;
  readonly indent: number;
  /** How many lists are around it. */
  readonly listDepth: number;
  /** Whether spaces and line breaks stand as they are written. */
  readonly isPreformatted?: boolean;
  /** In an app, a table or a note, a heading is no section of the report. */
  readonly isAside?: boolean;
  readonly isInFootnote?: boolean;
}
