import { dirname, relative } from "node:path";
import { withoutTokens } from "../../kernel-lib/engines/connect/address.js";
import type { Notebook } from "../notebook/notebook.js";
import { runRecordOf } from "../notebook/run-record.js";
import type { RunResult } from "../run/run-result.js";
import type { ExportOptions } from "./export-options.js";
import { toIpynb } from "./to-ipynb.js";
import { printToPdf } from "./to-pdf.js";

/** Makes the files of one output, by path. */
export type Exporter = (run: RunResult, options: ExportOptions) => Promise<Map<string, string | Uint8Array>>;

/** What `-o` can write, by extension. Each loads on demand, while the kernel works. */
export const FORMATS: Record<string, () => Promise<Exporter>> = {
  ".html": async () => {
    const { toReport } = await import("./to-html.js");
    return async (run, options) => new Map([[options.target, toReport(withoutSecrets(run), options).html]]);
  },
  ".pdf": async () => {
    const { toReport } = await import("./to-html.js");
    return async (run, options) =>
      new Map([[options.target, await printToPdf(toReport(withoutSecrets(run), { ...options, isStill: true }).html)]]);
  },
  ".docx": async () => {
    const [{ toReport }, { toDocx }] = await Promise.all([import("./to-html.js"), import("./docx/to-docx.js")]);
    return async (run, options) =>
      new Map([[options.target, await toDocx(toReport(withoutSecrets(run), { ...options, isStill: true }))]]);
  },
  ".md": async () => {
    const { toMarkdown } = await import("./to-markdown.js");
    return async (run, options) => toMarkdown(withoutSecrets(run), options);
  },
  ".ipynb": async () => async (run, options) =>
    new Map([[options.target, toIpynb(withFolders(withoutSecrets(run).notebook, options))]]),
};

/** The record gets the folders of the run as they are seen from the file, which names no more of the machine than it must. */
function withFolders(notebook: Notebook, { path, target }: ExportOptions): Notebook {
  const run = runRecordOf(notebook);
  if (!run) return notebook;
  const fromTarget = (folder: string): string => relative(dirname(target), folder).replaceAll("\\", "/") || ".";
  const record = { ...run, folder: fromTarget(dirname(path)), data: run.data && fromTarget(run.data) };
  return { ...notebook, metadata: { ...notebook.metadata, kindlab: { run: record } } };
}

/** A cell may hold a cluster's address with its token. */
function withoutSecrets(run: RunResult): RunResult {
  const hide = (_: string, value: unknown): unknown => (typeof value === "string" ? withoutTokens(value) : value);
  return { ...run, notebook: JSON.parse(JSON.stringify(run.notebook, hide)) };
}
