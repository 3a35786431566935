import { basename, dirname, join, parse } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { escapeMarkdown } from "../../kernel-lib/runtime/display/display.js";
import { FINDING_MIME, NOTICE_MIME } from "../../kernel-lib/runtime/display/mime.js";
import { isHidden } from "../notebook/cell-marks.js";
import { errorLines } from "../notebook/error-lines.js";
import type { Output } from "../notebook/notebook.js";
import { notebookFindings } from "../notebook/notebook-findings.js";
import { notebookWarnings } from "../notebook/notebook-warnings.js";
import { recordLines, runRecordOf } from "../run/run-record.js";
import type { RunResult } from "../run/run-result.js";
import { attribute, elementsOf, textOf } from "./html/elements.js";
import { bundleImage, inlineImage } from "./html/images.js";
import { runDate } from "./html/page.js";
import { safeFragment } from "./html/safe-fragment.js";
import type { Caption, ExportOptions } from "./outline.js";
import { asShown, authorsOf, Captions } from "./outline.js";

const HEADING = /^(#{1,3}) +(.+?)[ #]*$/gm;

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
  const [head, ...body] = rows.map((cells) =>
    line(
      cells.map((cell) =>
        escapeMarkdown(textOf(cell))
          .replace(/^&#45;(?=\d)/, "-")
          .replace(/(?<=\w)&#95;(?=\w)/g, "_"),
      ),
    ),
  );
  const rule = line((rows[0] ?? []).map((cell) => (attribute(cell, "class") === "num" ? "--:" : "---")));
  return [
    [head, rule, ...body].join("\n"),
    ...elements.filter((it) => it.tagName === "p").map((it) => `_${textOf(it)}_`),
  ].join("\n\n");
}

/** A run as Markdown, and its figures in a folder beside it, by path. */
export function toMarkdown(
  { notebook, failure }: RunResult,
  { path, target, hidesCode }: ExportOptions,
): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  const captions = new Captions();
  const folder = `${parse(target).name}-files`;
  const saved = (url: string, name: string): string => {
    const [, type, data] = /^data:image\/(\w+).*?,(.*)/s.exec(url) ?? [];
    files.set(join(dirname(target), folder, `${name}.${type}`), Buffer.from(data, "base64"));
    return `${encodeURIComponent(folder).replace(/[()]/g, (it) => `%${it.charCodeAt(0).toString(16)}`)}/${name}.${type}`;
  };
  const outputText = (output: Output, caption: Caption | undefined): string => {
    if (!("data" in output)) return fenced(output.output_type === "error" ? errorLines(output) : output.text);
    const { data } = output;
    const image = bundleImage(data);
    const title = caption && `**${caption.label}.** ${escapeMarkdown(caption.text)}`;
    if (caption && image) {
      return `![${escapeMarkdown(caption.text)}](${saved(image.url, caption.label.toLowerCase().replace(" ", "-"))})\n\n${title}`;
    }
    if (caption) return `${title}\n\n${pipeTable(String(data["text/html"]))}`;
    const [, label, note] =
      (NOTICE_MIME in data || FINDING_MIME in data ? /^(.*?): (.*)/s.exec(String(data["text/plain"])) : null) ?? [];
    return label ? quoted(label, note) : String(data["text/markdown"] ?? fenced(String(data["text/plain"] ?? "")));
  };

  const headings: { level: number; text: string }[] = [];
  const parts = notebook.cells.flatMap((cell) => {
    if (isHidden(cell, "cell") || !cell.source.trim()) return [];
    if (cell.cell_type === "raw") return [fenced(cell.source)];
    if (cell.cell_type !== "code") {
      headings.push(
        ...[...cell.source.replace(/^```[\s\S]*?^```/gm, "").matchAll(HEADING)].map(([, marks, text]) => ({
          level: marks.length,
          text,
        })),
      );
      return cell.source.replace(/(?<=!\[[^\]]*\]\()[^)\s]+/g, (address) => {
        const url = inlineImage(address, dirname(path), cell.attachments ?? {});
        return url?.includes(";base64,") ? saved(url, `image-${files.size + 1}`) : address;
      });
    }
    const visible = asShown(cell, hidesCode);
    const own = captions
      .of(visible, headings.at(-1)?.text ?? "")
      .map((caption, i) => outputText(visible.outputs[i], caption));
    return [hidesCode || isHidden(cell, "input") ? [] : fenced(cell.source, "ts"), own].flat();
  });

  const [, title = notebook.metadata.title ?? parse(path).name, rest = parts[0] ?? ""] =
    /^\s*# +(.+)\n?([\s\S]*)/.exec(parts[0] ?? "") ?? [];
  const anchor = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
  const contents = headings
    .filter(({ text }) => text !== title)
    .map(({ level, text }) => `${level > 2 ? "  " : ""}- [${text}](#${anchor(text)})`);
  const findings = notebookFindings(notebook);
  const record = runRecordOf(notebook);
  const document = [
    `# ${title}`,
    [escapeMarkdown(authorsOf(notebook)), `${escapeMarkdown(basename(path))}, run on ${runDate()}`]
      .filter(Boolean)
      .join(" · "),
    failure ? quoted("This report is incomplete", failure.message) : "",
    ...notebookWarnings(notebook).map((warning) => quoted("Warning", warning)),
    contents.length > 2 ? `**Contents**\n\n${contents.join("\n")}` : "",
    rest.trim(),
    ...parts.slice(1),
    findings.length ? "## Findings" : "",
    ...findings.map(({ rule, message, isAllowed }) => quoted(`${rule}${isAllowed ? " (allowed)" : ""}`, message)),
    record
      ? `## How this was made\n\n${recordLines(record)
          .flatMap(([name, values]) => values.map((value) => `- **${name}:** ${escapeMarkdown(value)}`))
          .join("\n")}`
      : "",
  ];
  return files.set(target, `${document.filter(Boolean).join("\n\n")}\n`);
}
