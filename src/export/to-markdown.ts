import { basename, dirname, join, parse } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { escapeMarkdown } from "../../kernel-lib/runtime/display/display.js";
import { FINDING_MIME, type MimeBundle, NOTICE_MIME } from "../../kernel-lib/runtime/display/mime.js";
import { isHidden } from "../notebook/cell-marks.js";
import { errorLines } from "../notebook/error-lines.js";
import type { Cell, Notebook, Output } from "../notebook/notebook.js";
import { notebookFindings } from "../notebook/notebook-findings.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import { recordLines, runRecordOf } from "../notebook/run-record.js";
import type { RunResult } from "../run/run-result.js";
import { attribute, elementsOf, textOf } from "./html/elements.js";
import { bundleImage, inlineImage } from "./html/images.js";
import { runDate } from "./html/page.js";
import { safeFragment } from "./html/safe-fragment.js";
import type { Caption, ExportOptions } from "./outline.js";
import { asShown, authorsOf, Captions } from "./outline.js";

const HEADING = /^(#{1,3}) +(.+?)[ #]*$/gm;
const FENCED_CODE = /^```[\s\S]*?^```/gm;
const IMAGE_ADDRESS = /(?<=!\[[^\]]*\]\()[^)\s]+/g;

function fenced(text: string, language = ""): string {
  const fence = "`".repeat(Math.max(3, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
  return `${fence}${language}\n${stripVTControlCharacters(text).trimEnd()}\n${fence}`;
}

const quoted = (label: string, text: string): string =>
  `> **${label}:** ${text.split("\n").map(escapeMarkdown).join("\n> ")}`;

/** A table of kindlab's own as a pipe table, with its footer. */
function pipeTable(html: string): string {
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

type Files = Map<string, string | Uint8Array>;

interface Heading {
  level: number;
  text: string;
}

/** Writes cells as blocks of Markdown, and gathers their headings and images on the way. */
class CellWriter {
  readonly images: Files = new Map();
  readonly headings: Heading[] = [];
  readonly #captions = new Captions();
  readonly #options: ExportOptions;

  constructor(options: ExportOptions) {
    this.#options = options;
  }

  blocksOf(cell: Cell): string[] {
    if (isHidden(cell, "cell") || !cell.source.trim()) return [];
    if (cell.cell_type === "raw") return [fenced(cell.source)];
    if (cell.cell_type !== "code") return [this.#prose(cell.source, cell.attachments ?? {})];
    const { hidesCode } = this.#options;
    const visible = asShown(cell, hidesCode);
    const captions = this.#captions.of(visible, this.headings.at(-1)?.text ?? "");
    const outputs = visible.outputs.map((output, i) => this.#output(output, captions[i]));
    return hidesCode || isHidden(cell, "input") ? outputs : [fenced(cell.source, "ts"), ...outputs];
  }

  #prose(source: string, attachments: Record<string, MimeBundle>): string {
    for (const [, marks, text] of source.replace(FENCED_CODE, "").matchAll(HEADING)) {
      this.headings.push({ level: marks.length, text });
    }
    return source.replace(IMAGE_ADDRESS, (address) => {
      const url = inlineImage(address, dirname(this.#options.path), attachments);
      return url?.includes(";base64,") ? this.#saveImage(url, `image-${this.images.size + 1}`) : address;
    });
  }

  #output(output: Output, caption: Caption | undefined): string {
    if (!("data" in output)) return fenced(output.output_type === "error" ? errorLines(output) : output.text);
    const { data } = output;
    if (caption) return this.#figureOrTable(data, caption);
    const text = String(data["text/plain"] ?? "");
    if (NOTICE_MIME in data || FINDING_MIME in data) {
      const [, label, note] = /^(.*?): (.*)/s.exec(text) ?? [];
      if (label) return quoted(label, note);
    }
    return String(data["text/markdown"] ?? fenced(text));
  }

  #figureOrTable(data: MimeBundle, { label, text }: Caption): string {
    const title = `**${label}.** ${escapeMarkdown(text)}`;
    const image = bundleImage(data);
    if (!image) return `${title}\n\n${pipeTable(String(data["text/html"]))}`;
    const address = this.#saveImage(image.url, label.toLowerCase().replace(" ", "-"));
    return `![${escapeMarkdown(text)}](${address})\n\n${title}`;
  }

  /** Gives the address by which the document links to the image. */
  #saveImage(dataUrl: string, name: string): string {
    const { target } = this.#options;
    const folder = `${parse(target).name}-files`;
    const [, type, base64] = /^data:image\/(\w+).*?,(.*)/s.exec(dataUrl) ?? [];
    this.images.set(join(dirname(target), folder, `${name}.${type}`), Buffer.from(base64, "base64"));
    // A parenthesis would end the link.
    const encoded = encodeURIComponent(folder).replaceAll("(", "%28").replaceAll(")", "%29");
    return `${encoded}/${name}.${type}`;
  }
}

/** GitHub's anchor for a heading. */
function anchorOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** A document with fewer than three headings needs no list. */
function contents(headings: readonly Heading[]): string {
  if (headings.length < 3) return "";
  const items = headings.map(({ level, text }) => {
    const indent = level > 2 ? "  " : "";
    return `${indent}- [${text}](#${anchorOf(text)})`;
  });
  return `**Contents**\n\n${items.join("\n")}`;
}

function findingsSection(notebook: Notebook): string[] {
  const blocks = notebookFindings(notebook).map(({ rule, message, isAllowed }) =>
    quoted(isAllowed ? `${rule} (allowed)` : rule, message),
  );
  return blocks.length > 0 ? ["## Findings", ...blocks] : [];
}

function recordSection(notebook: Notebook): string {
  const record = runRecordOf(notebook);
  if (!record) return "";
  const items = recordLines(record).flatMap(([name, values]) =>
    values.map((value) => `- **${name}:** ${escapeMarkdown(value)}`),
  );
  return `## How this was made\n\n${items.join("\n")}`;
}

/** A run as Markdown, and its figures in a folder beside it, by path. */
export function toMarkdown({ notebook, failure }: RunResult, options: ExportOptions): Files {
  const { path, target } = options;
  const writer = new CellWriter(options);
  const [firstBlock = "", ...laterBlocks] = notebook.cells.flatMap((cell) => writer.blocksOf(cell));
  const titled = /^\s*# +(.+)\n?([\s\S]*)/.exec(firstBlock);
  const title = titled?.[1] ?? notebook.metadata.title ?? parse(path).name;
  const opening = titled?.[2] ?? firstBlock;
  const byline = [escapeMarkdown(authorsOf(notebook)), `${escapeMarkdown(basename(path))}, run on ${runDate()}`];
  const blocks = [
    `# ${title}`,
    byline.filter(Boolean).join(" · "),
    failure ? quoted("This report is incomplete", failure.message) : "",
    ...notebookWarnings(notebook).map((warning) => quoted("Warning", warning)),
    contents(writer.headings.filter(({ text }) => text !== title)),
    opening.trim(),
    ...laterBlocks,
    ...findingsSection(notebook),
    recordSection(notebook),
  ];
  return new Map(writer.images).set(target, `${blocks.filter(Boolean).join("\n\n")}\n`);
}
