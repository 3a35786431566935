import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { extname, parse, resolve } from "node:path";
import { nearestExisting } from "../../kernel-lib/io/files/existing-path.js";
import { type Exporter, FORMATS } from "../export/formats.js";
import { chromiumForPdf } from "../export/to-pdf.js";
import { notebookResults } from "../notebook/notebook-results.js";
import { UsageError } from "./usage-error.js";

export interface PlannedFile {
  path: string;
  /** Whether the file that is there is no output of a run, as when a flag was mistaken for another. */
  holdsOtherWork: boolean;
  load(): Promise<Exporter>;
}

const NAME = "{name}";
const FOR_WORD = " For Word, use .docx.";
const HINTS: Record<string, string> = {
  ".json": " For recorded results, use --results.",
  ".doc": FOR_WORD,
  ".odt": FOR_WORD,
  ".rtf": FOR_WORD,
};

const resultsJson: Exporter = async ({ notebook }, { target }) =>
  new Map([[target, `${JSON.stringify(notebookResults(notebook), null, 2)}\n`]]);

/** The files to write for each notebook. What could not be written, or would destroy something, is refused now. */
export function planOutputs(notebooks: string[], outputs: string[], results?: string): PlannedFile[][] {
  const patterns = outputs.map((pattern) => ({ flag: "-o", pattern, load: formatOf(pattern) }));
  if (results) patterns.push({ flag: "--results", pattern: results, load: async () => resultsJson });
  const inputs = new Set(notebooks.map(identity));
  const taken = new Set<string>();

  return notebooks.map((notebook) =>
    patterns.map(({ flag, pattern, load }) => {
      if (notebooks.length > 1 && !pattern.includes(NAME)) {
        const example = `${flag} "reports/${NAME}${extname(pattern)}"`;
        throw new UsageError(`With several notebooks, ${flag} needs ${NAME} to stand for each one's name: ${example}.`);
      }
      const path = pattern.replaceAll(NAME, () => parse(notebook).name);
      const target = identity(path);
      const isInPlace = load === FORMATS[".ipynb"] && target === identity(notebook);
      if (inputs.has(target) && !isInPlace) {
        throw new UsageError(`${flag} ${path} would overwrite a notebook of this run.`);
      }
      if (flag === "--results" && extname(path) === ".ipynb") {
        throw new UsageError(`--results writes JSON. For ${path}, use -o.`);
      }
      if (taken.has(target)) throw new UsageError(`Two outputs would both be written to ${path}.`);
      taken.add(target);
      checkWritable(path);
      if (load === FORMATS[".pdf"]) chromiumForPdf();
      const isOwn = flag === "--results" ? isEarlierResults : isEarlierRun;
      const mayBeMistaken = flag === "--results" || (load === FORMATS[".ipynb"] && !isInPlace);
      return { path, load, holdsOtherWork: mayBeMistaken && holdsOther(path, isOwn) };
    }),
  );
}

type Parsed = { metadata?: { kindlab?: { run?: unknown } } } | null;

const isEarlierResults = (json: Parsed): boolean => json?.constructor === Object;
const isEarlierRun = (json: Parsed): boolean => json?.metadata?.kindlab?.run !== undefined;

function holdsOther(path: string, isOwn: (json: Parsed) => boolean): boolean {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.size === 0 || path.startsWith("/dev/")) return false;
  try {
    return !isOwn(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return true;
  }
}

function formatOf(path: string): PlannedFile["load"] {
  const extension = extname(path).toLowerCase();
  if (Object.hasOwn(FORMATS, extension)) return FORMATS[extension];
  const fault = extension ? `the format ${extension} is not supported` : "it has no extension to choose a format by";
  const hint = HINTS[extension] ?? "";
  throw new UsageError(`Cannot write ${path}: ${fault}. Use ${Object.keys(FORMATS).join(", ")}.${hint}`);
}

/** The same text for every way of naming one file. */
export function identity(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

function checkWritable(path: string): void {
  const existing = nearestExisting(path);
  const isItself = existing === resolve(path);
  const isFolder = statSync(existing).isDirectory();
  if (isItself && isFolder) throw new UsageError(`Cannot write ${path}: it is a folder.`);
  if (!isItself && !isFolder) throw new UsageError(`Cannot write ${path}: ${existing} is not a folder.`);
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    throw new UsageError(`Cannot write ${path}: ${existing} is read-only.`);
  }
}
