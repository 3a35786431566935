import { join } from "node:path";
import { parse } from "parse5";
import { attribute, elementsOf, textOf } from "#dist/src/export/html/elements.js";
import { toReport } from "#dist/src/export/to-html.js";
import { toMarkdown } from "#dist/src/export/to-markdown.js";
import { parseNotebook } from "#dist/src/notebook/parse-notebook.js";
import { code, folderWith, ipynb } from "./notebooks.ts";

export const raw = (source: string): object => ({ cell_type: "raw", source, metadata: {} });
export const frontMatter = (...lines: string[]): object => raw(["---", ...lines, "---"].join("\n"));

/** A code cell that has shown these bundles. */
export function showing(source: string, ...bundles: object[]): object {
  return { ...code(source), outputs: bundles.map((data) => ({ output_type: "display_data", metadata: {}, data })) };
}

export interface Rendered {
  readonly html: string;
  readonly markdown: string;
  /** Each as "CELL: message". */
  readonly problems: string[];
  /** The text of each element that has this name or class, with its spaces made plain. */
  texts(name: string): string[];
  /** The links within the page that lead nowhere. */
  readonly deadLinks: string[];
}

/** The reports of a notebook that has run, in a folder with these files. */
export function rendered(cells: object[], files: Record<string, string | Buffer> = {}, target = "a.html"): Rendered {
  const path = join(folderWith(files), "a.ipynb");
  const run = { notebook: parseNotebook(ipynb(cells), path), seconds: 1 };
  const { html, problems } = toReport(run, { path, target, isStill: true });
  const elements = elementsOf(parse(html));
  const ids = elements.map((it) => attribute(it, "id"));
  return {
    html,
    markdown: String(toMarkdown(run, { path, target: "a.md" }).get("a.md")).replaceAll("\u00a0", " "),
    problems: problems.map(({ cell, message }) => `${cell}: ${message}`),
    texts: (name) =>
      elements
        .filter((it) => it.tagName === name || attribute(it, "class")?.split(" ").includes(name))
        .map((it) => textOf(it).replace(/\s+/g, " ").trim()),
    deadLinks: elements
      .map((it) => attribute(it, "href") ?? "")
      .filter((href) => href.startsWith("#") && !ids.includes(decodeURIComponent(href.slice(1)))),
  };
}
