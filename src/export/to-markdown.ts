import { basename, dirname, join, parse } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { escapeMarkdown } from "../../kernel-lib/runtime/display/display.js";
import { FINDING_MIME, type MimeBundle, NOTICE_MIME } from "../../kernel-lib/runtime/display/mime.js";
import { errorLines } from "../notebook/error-lines.js";
import type { Notebook, Output } from "../notebook/notebook.js";
import { notebookFindings } from "../notebook/notebook-findings.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import { recordLines, runRecordOf } from "../notebook/run-record.js";
import type { RunResult } from "../run/run-result.js";
import { contentsOf } from "./document/contents.js";
import { type Document, type DocumentCell, toDocument } from "./document/document.js";
import type { Caption } from "./document/markup.js";
import type { ExportOptions } from "./export-options.js";
import { bundleImage, inlineImage } from "./html/images.js";
import { runDate } from "./html/page.js";
import { headingText, MARKDOWN_MARKUP } from "./markdown/markdown-markup.js";
import { pipeTable } from "./markdown/pipe-table.js";
import { withReportTables } from "./tables/report-tables.js";

const IMAGE_ADDRESS = /(?<=!\[[^\]]*\]\()[^)\s]+/g;

function fenced(text: string, language = ""): string {
  const fence = "`".repeat(Math.max(3, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
  return `${fence}${language}\n${stripVTControlCharacters(text).trimEnd()}\n${fence}`;
}

const quoted = (label: string, text: string): string =>
  `> **${label}:** ${text.split("\n").map(escapeMarkdown).join("\n> ")}`;

type Files = Map<string, string | Uint8Array>;

/** Writes cells as blocks of Markdown, and gathers their images on the way. */
class CellWriter {
  readonly images: Files = new Map();
  #figures = 0;
  readonly #options: ExportOptions;

  constructor(options: ExportOptions) {
    this.#options = options;
  }

  blocksOf({ cell, code, blocks }: DocumentCell): string[] {
    const attachments = cell.cell_type === "code" ? undefined : cell.attachments;
    const written = blocks.map((block) => {
      if (block.kind === "raw") return fenced(block.text);
      if (block.kind === "prose") return this.prose(block.markdown, attachments);
      return this.#output(block.output, block.caption, block.alt);
    });
    return code ? [fenced(code.text, code.language === "sql" ? "sql" : "ts"), ...written] : written;
  }

  prose(markdown: string, attachments: Record<string, MimeBundle> = {}): string {
    return markdown.replace(IMAGE_ADDRESS, (address) => {
      const url = inlineImage(address, dirname(this.#options.path), attachments);
      return url?.includes(";base64,") ? this.#saveImage(url, `image-${this.images.size + 1}`) : address;
    });
  }

  #output(output: Output, caption: Caption | undefined, alt: string | undefined): string {
    if (!("data" in output)) return fenced(output.output_type === "error" ? errorLines(output) : output.text);
    const { data } = output;
    if (!caption) return outputText(data);
    if (caption.kind === "tbl") return MARKDOWN_MARKUP.float(caption, pipeTable(String(data["text/html"])));
    const image = bundleImage(data);
    if (!image) return MARKDOWN_MARKUP.float(caption, outputText(data));
    const destination = this.#saveImage(image.url, `figure-${++this.#figures}`);
    const description = alt === undefined ? withoutLinks(caption.text) : escapeMarkdown(alt);
    return MARKDOWN_MARKUP.float(caption, MARKDOWN_MARKUP.image({ alt: description, destination }));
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

function outputText(data: MimeBundle): string {
  const text = String(data["text/plain"] ?? "");
  if (NOTICE_MIME in data || FINDING_MIME in data) {
    const [, label, note] = /^(.*?): (.*)/s.exec(text) ?? [];
    if (label) return quoted(label, note);
  }
  return String(data["text/markdown"] ?? fenced(text));
}

/** For a text that is to be inside a link or an image, which can hold neither links nor footnotes. */
function withoutLinks(markdown: string): string {
  return markdown.replace(/\[\^\d+\]/g, "").replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1");
}

function contents({ headings, front }: Document): string {
  const copies = new Map<string, number>();
  // GitHub's anchors, which number the headings that repeat.
  const anchored = headings.map((heading) => {
    const text = withoutLinks(headingText(heading));
    const name = text
      .toLowerCase()
      .replace(/&#?\w+;|[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    const copy = copies.get(name) ?? 0;
    copies.set(name, copy + 1);
    return { ...heading, text, anchor: heading.id ?? (copy > 0 ? `${name}-${copy}` : name) };
  });
  const sections = anchored.filter(({ isTitle }) => !isTitle);
  const items = contentsOf(sections, front).map(
    ({ depth, text, anchor }) => `${"  ".repeat(depth - 1)}- ${MARKDOWN_MARKUP.link(anchor, text)}`,
  );
  return items.length > 0 ? `**${front.words.contents}**\n\n${items.join("\n")}` : "";
}

function titleBlock({ front, headings }: Document, notebook: Notebook, path: string): string[] {
  const { subtitle, authors, date, abstract, keywords, words } = front;
  const title = front.title ?? headings.find(({ isTitle }) => isTitle)?.text ?? notebook.metadata.title;
  const names = authors.map(({ name, affiliations, email }) => {
    const details = [...affiliations, email].filter(Boolean).join("; ");
    return details ? `${name} (${escapeMarkdown(details)})` : name;
  });
  const made = `${escapeMarkdown(basename(path))}, run on ${runDate()}`;
  return [
    `# ${title ?? parse(path).name}`,
    subtitle ? `**${subtitle}**` : "",
    [names.join(", "), escapeMarkdown(date ?? ""), made].filter(Boolean).join(" · "),
    abstract ? `**${words.abstract}**\n\n${abstract}` : "",
    keywords.length > 0 ? `**${words.keywords}:** ${escapeMarkdown(keywords.join(", "))}` : "",
  ];
}

function footnoteDefinition(text: string, index: number): string {
  return `[^${index + 1}]: ${text.replace(/\n(?=.)/g, "\n    ")}`;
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
export function toMarkdown(run: RunResult, options: ExportOptions): Files {
  const notebook = withReportTables(run.notebook);
  const document = toDocument({ ...run, notebook }, options, MARKDOWN_MARKUP);
  const writer = new CellWriter(options);
  const blocks = [
    ...titleBlock(document, notebook, options.path),
    run.failure ? quoted("This report is incomplete", run.failure.message) : "",
    ...notebookWarnings(notebook).map((warning) => quoted("Warning", warning)),
    contents(document),
    ...document.cells.flatMap((cell) => writer.blocksOf(cell)),
    document.closing,
    ...findingsSection(notebook),
    recordSection(notebook),
    ...document.footnotes.map((text, index) => footnoteDefinition(writer.prose(text), index)),
  ];
  return new Map(writer.images).set(options.target, `${blocks.filter(Boolean).join("\n\n")}\n`);
}
