import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Complain } from "../document/settings.js";

export interface Name {
  readonly family?: string;
  readonly given?: string;
  readonly literal?: string;
  readonly suffix?: string;
  readonly "non-dropping-particle"?: string;
  readonly "dropping-particle"?: string;
}

/** A work, in the Citation Style Language's JSON. Its texts may hold that format's few tags, such as `<i>`. */
export interface Work {
  readonly id: string;
  readonly type: string;
  readonly author?: readonly Name[];
  readonly editor?: readonly Name[];
  readonly issued?: { readonly "date-parts"?: readonly (readonly number[])[]; readonly literal?: string };
  readonly title?: string;
  readonly "container-title"?: string;
  readonly volume?: string;
  readonly issue?: string;
  readonly number?: string;
  readonly page?: string;
  readonly edition?: string;
  readonly genre?: string;
  readonly publisher?: string;
  readonly "publisher-place"?: string;
  readonly DOI?: string;
  readonly URL?: string;
}

interface Entry {
  readonly label: string;
  readonly properties: Record<string, string>;
}

interface Parser {
  data(text: string, type: "@biblatex/text"): Entry[];
  data(entries: Entry[], type: "@biblatex/entries+list"): Work[];
}

/** Those that a reference shows. Others, such as Zotero's `abstract` and `file`, are often not sound LaTeX. */
const FIELDS = new Set(
  `author editor title subtitle year month date journal journaltitle booktitle volume number issue pages edition type
  publisher institution school organization howpublished address location doi url`.split(/\s+/),
);
const MACRO = /^@string\s*[{(]\s*([\w:+-]+)/i;
const ENTRY_START = /^(?=[ \t]*@\w+\s*[{(])/m;

/** The works of some BibTeX files, by key. Nothing, if no file could be read. */
export function readBibliography(
  files: readonly string[],
  folder: string,
  complain: Complain,
): Map<string, Work> | undefined {
  let works: Map<string, Work> | undefined;
  const macros = new Map<string, string>();
  for (const file of files) {
    const entries = entriesOf(file, folder, complain);
    if (!entries) continue;
    works ??= new Map();
    // Each is parsed alone, so that a fault in one costs no other.
    for (const entry of entries) {
      try {
        const text = withMacros(entry, macros);
        const parsed = parseEntry(text);
        const macro = MACRO.exec(entry)?.[1];
        if (macro) macros.set(macro.toLowerCase(), text);
        for (const work of parsed) {
          if (works.has(work.id)) complain(`${file} repeats the key ${work.id}. The first is used.`);
          else works.set(work.id, work);
        }
      } catch (error) {
        const fault = (error as Error).message.split("\n")[0].replace(/ at line .*/, "");
        complain(
          `${file} has an entry that cannot be read: ${entry.split(/[,\n]/)[0]} (${fault}). Check its braces and commas.`,
        );
      }
    }
  }
  return works;
}

function entriesOf(file: string, folder: string, complain: Complain): string[] | undefined {
  const path = resolve(folder, file);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const fault = code === "ENOENT" ? "is missing" : `cannot be read (${code})`;
    complain(`The bibliography ${file} ${fault}, so nothing is cited from it. It was looked for at ${path}.`);
    return undefined;
  }
  const entries = decoded(bytes)
    .split(ENTRY_START)
    .map((it) => withoutLastComments(it).trim())
    .filter((it) => /^@(?!comment|preamble)/i.test(it));
  if (entries.length > 0) return entries;
  complain(`The bibliography ${file} has no entries. Export it as BibTeX or BibLaTeX.`);
  return undefined;
}

/** Older tools write Windows' Latin alphabet. */
function decoded(bytes: Buffer): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** An entry after each `@string` that it may use. */
function withMacros(entry: string, macros: ReadonlyMap<string, string>): string {
  const names = new Set(entry.toLowerCase().match(/(?<=[=#]\s*)[\w:+-]+/g));
  return [...[...names].map((name) => macros.get(name) ?? ""), entry].join("\n");
}

/** The parser would take an address in a comment that follows an entry for another entry. */
function withoutLastComments(entry: string): string {
  const lines = entry.split("\n");
  const last = lines.findLastIndex((line) => !/^\s*(%|$)/.test(line));
  return lines.slice(0, last + 1).join("\n");
}

function parseEntry(text: string): Work[] {
  const parser = loadParser();
  const entries = parser.data(text, "@biblatex/text");
  return entries.map((entry) => {
    const fields = Object.entries(entry.properties).filter(([name]) => FIELDS.has(name));
    const [work] = parser.data([{ ...entry, properties: Object.fromEntries(fields) }], "@biblatex/entries+list");
    return { ...work, id: entry.label.normalize() };
  });
}

/** Only the parsers are used, and none of the library's ways to fetch a reference. */
function loadParser(): Parser {
  const require = createRequire(import.meta.url);
  require("@citation-js/plugin-bibtex");
  return require("@citation-js/core").plugins.input;
}
