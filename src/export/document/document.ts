import type { Cell, Output } from "../../notebook/notebook.js";
import type { RunResult } from "../../run/run-result.js";
import { referenceList } from "../citations/reference-list.js";
import type { Code } from "./code-cell.js";
import type { FrontMatter, TitleBlock } from "./front-matter.js";
import type { Caption, Heading, Markup } from "./markup.js";
import type { Known } from "./mentions.js";
import type { Part, SourceBlock } from "./parts.js";
import { ProseWriter } from "./prose-writer.js";
import { type Origin, type Problem, readSource, type Source, type SourceOptions } from "./read-source.js";

export type Block =
  | { readonly kind: "prose"; readonly markdown: string }
  | { readonly kind: "raw"; readonly text: string }
  | { readonly kind: "output"; readonly output: Output; readonly caption?: Caption; readonly alt?: string };

export interface DocumentCell {
  readonly cell: Cell;
  readonly code?: Code;
  /** Whether these are outputs that open the report, away from their cell. */
  readonly isMoved?: boolean;
  readonly blocks: readonly Block[];
}

/** A run as a report shows it, with everything numbered and resolved. Its texts are Markdown in one format's markup. */
export interface Document {
  readonly front: FrontMatter;
  readonly cells: readonly DocumentCell[];
  /** The references, if the notebook has no place of its own for them. */
  readonly closing: string;
  readonly headings: readonly Heading[];
  readonly footnotes: readonly string[];
  readonly problems: readonly Problem[];
}

export function toDocument(run: RunResult, options: SourceOptions, markup: Markup): Document {
  const source = readSource(run, options);
  // As in LaTeX, a first pass finds the labels and the cited works, so that the second can refer ahead.
  const first = new ProseWriter(source, { targets: new Map(), references: new Map() }, markup);
  write(source, first);
  const cited = [...(source.works?.values() ?? [])].filter(({ id }) => first.mentions.cited.has(id));
  const { words, lang } = source.front;
  const known: Known = { targets: first.numbering.targets, references: referenceList(cited, words.and, lang) };

  const writer = new ProseWriter(source, known, markup);
  const { front, cells } = write(source, writer);
  const needsList = cited.length > 0 && !writer.hasListedReferences;
  const closing = needsList ? writer.parts(referenceSection(writer, words.references), source.frontOrigin) : "";
  writer.reportUnusedFootnotes();
  const { headings, footnotes } = writer;
  return { front, cells, closing, headings, footnotes, problems: distinct([...source.problems, ...writer.problems]) };
}

function write(source: Source, writer: ProseWriter): Pick<Document, "front" | "cells"> {
  const front = { ...source.front, ...titleBlock(source, writer) };
  const cells = source.cells.map(({ cell, code, isMoved, blocks, origin }) => {
    if (code) writer.isUnderHeading = false;
    return { cell, code, isMoved, blocks: blocks.map((block) => writeBlock(block, origin, writer)) };
  });
  return { front, cells };
}

function titleBlock({ front, frontOrigin, abstract }: Source, writer: ProseWriter): Partial<TitleBlock> {
  const inline = (text: string): string => writer.inline(text.replace(/\s*\n\s*/g, " "), frontOrigin);
  return {
    title: front.title && inline(front.title),
    subtitle: front.subtitle && inline(front.subtitle),
    authors: front.authors.map((author) => ({ ...author, name: inline(author.name) })),
    abstract: writer.parts(abstract, frontOrigin),
  };
}

function writeBlock(block: SourceBlock, origin: Origin, writer: ProseWriter): Block {
  if (block.kind === "prose") return { kind: "prose", markdown: writer.parts(block.parts, origin) };
  writer.isUnderHeading = false;
  if (block.kind === "raw") return block;
  return { ...block, caption: block.caption && writer.caption(block.caption, origin) };
}

/** As in Pandoc, a heading that ends the notebook is the list's. */
function referenceSection({ headings, isUnderHeading }: ProseWriter, title: string): Part[] {
  if (isUnderHeading) return [{ kind: "references" }];
  const level = headings.some((it) => it.level === 1 && !it.isTitle) ? 1 : 2;
  return [{ kind: "heading", level, text: title, isUnnumbered: true }, { kind: "references" }];
}

function distinct(problems: readonly Problem[]): Problem[] {
  const byText = new Map(problems.map((it) => [`${it.cell} ${it.message}`, it]));
  return [...byText.values()].sort((a, b) => a.cell - b.cell);
}
