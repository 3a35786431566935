import { dirname } from "node:path";
import { isHidden } from "../../notebook/cell-marks.js";
import { type Cell, hasTag } from "../../notebook/notebook.js";
import type { RunResult } from "../../run/run-result.js";
import { readBibliography, type Work } from "../citations/read-bibliography.js";
import { readAuthors } from "./authors.js";
import { type Code, readCodeCell } from "./code-cell.js";
import { type FrontMatter, hasFrontMatter, readFrontMatter, splitFrontMatter } from "./front-matter.js";
import { PAGE_BREAK } from "./markdown-blocks.js";
import { literal, type Part, type SourceBlock } from "./parts.js";
import { type MarkdownContext, readMarkdown } from "./read-markdown.js";
import { type Complain, parseSettings, Settings } from "./settings.js";

/** Something that a report could not do as its notebook asks. */
export interface Problem {
  /** The cell's place in the user's file, from 1. */
  readonly cell: number;
  readonly message: string;
}

/** The cell that some text is from. */
export interface Origin {
  readonly number: number;
  readonly footnotes: Map<string, readonly Part[]>;
}

export interface SourceCell {
  readonly cell: Cell;
  readonly origin: Origin;
  readonly code?: Code;
  readonly isMoved?: boolean;
  readonly blocks: readonly SourceBlock[];
}

/** A notebook with its syntax read, and nothing numbered or resolved yet. */
export interface Source {
  readonly front: FrontMatter;
  readonly frontOrigin: Origin;
  readonly abstract: readonly Part[];
  /** In the order of the report. */
  readonly cells: readonly SourceCell[];
  /** By key. There is no map if no bibliography could be read. */
  readonly works?: ReadonlyMap<string, Work>;
  readonly problems: readonly Problem[];
}

export interface SourceOptions {
  readonly path: string;
  readonly target?: string;
  readonly hidesCode?: boolean;
}

export function readSource({ notebook, failure }: RunResult, options: SourceOptions): Source {
  const { path, target = "", hidesCode = false } = options;
  const problems: Problem[] = [];
  const origins = originsOf(notebook.cells);
  const at = notebook.cells.findIndex((cell) => cell.cell_type !== "code" && cell.source.trim() !== "");
  const frontCell = at >= 0 && hasFrontMatter(notebook.cells[at]) ? notebook.cells[at] : undefined;
  const contextOf = ({ number, footnotes }: Origin): MarkdownContext => ({
    complain: (message) => problems.push({ cell: number, message }),
    footnotes,
    captionsImages: frontCell !== undefined,
  });

  const frontOrigin = origins[at] ?? { number: 1, footnotes: new Map() };
  const { complain } = contextOf(frontOrigin);
  const { settings, rest } = frontSettings(frontCell, complain);
  const front = readFrontMatter(settings, path, target, complain);
  const authors = readAuthors(notebook.metadata.authors).map((it) => ({ ...it, name: literal(it.name) }));
  const works = readBibliography(front.bibliography, dirname(path), complain);

  const opening: SourceCell[] = [];
  const cells: SourceCell[] = [];
  for (const [index, cell] of notebook.cells.entries()) {
    const origin = origins[index];
    const context = contextOf(origin);
    if (cell.cell_type !== "code") {
      const blocks = cell === frontCell ? rest(context) : textBlocks(cell, context);
      if (blocks.length > 0) cells.push({ cell, origin, blocks });
      continue;
    }
    const hasRun = !failure || origin.number < (failure.cell?.number ?? 0);
    const shown = readCodeCell(cell, { ...context, defaults: front.execute, hidesCode, hasRun });
    if (!shown || cell.source.trim() === "") continue;
    if (shown.goesFirst) opening.push({ cell, origin, isMoved: true, blocks: shown.blocks });
    cells.push({ cell, origin, code: shown.code, blocks: shown.goesFirst ? [] : shown.blocks });
  }
  // Without a title in the front matter, the first cell has it.
  cells.splice(front.title || cells[0]?.cell.cell_type !== "markdown" ? 0 : 1, 0, ...opening);

  return {
    front: front.authors.length > 0 ? front : { ...front, authors },
    frontOrigin,
    abstract: front.abstract ? readMarkdown(front.abstract, contextOf(frontOrigin)) : [],
    cells,
    works,
    problems,
  };
}

/** Cells are numbered as in the user's file, which has no injected cell. */
function originsOf(cells: readonly Cell[]): Origin[] {
  let number = 0;
  return cells.map((cell) => {
    if (!hasTag(cell, "injected-parameters")) number++;
    return { number, footnotes: new Map() };
  });
}

/** The front matter's options, and the rest of its cell. Front matter that cannot be read is shown as it is. */
function frontSettings(
  cell: Cell | undefined,
  complain: Complain,
): { settings: Settings; rest: (context: MarkdownContext) => SourceBlock[] } {
  const split = cell && splitFrontMatter(cell.source, complain);
  const settings = split && parseSettings(split.yaml, "The front matter", complain);
  const rest = (context: MarkdownContext): SourceBlock[] => {
    if (!cell) return [];
    if (!split) return [{ kind: "raw", text: cell.source }];
    const unread: SourceBlock[] = settings ? [] : [{ kind: "raw", text: split.yaml.trim() }];
    return [...unread, ...textBlocks({ ...cell, cell_type: "markdown", source: split.rest }, context)];
  };
  return { settings: settings ?? new Settings({}, complain), rest };
}

function textBlocks(cell: Cell, context: MarkdownContext): SourceBlock[] {
  const { cell_type, source } = cell;
  if (source.trim() === "" || isHidden(cell, "cell")) return [];
  if (hasFrontMatter(cell)) context.complain("Front matter must come before all other text. Here it shows as text.");
  const isMarkdown = cell_type === "markdown" || PAGE_BREAK.test(source.trim());
  return [isMarkdown ? { kind: "prose", parts: readMarkdown(source, context) } : { kind: "raw", text: source }];
}
