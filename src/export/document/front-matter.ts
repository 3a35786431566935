import { statSync } from "node:fs";
import { extname } from "node:path";
import type { Cell } from "../../notebook/notebook.js";
import { type Author, readAuthors } from "./authors.js";
import { type Complain, isMapping, type Settings } from "./settings.js";
import { LANGUAGES, type Words, wordsIn } from "./words.js";

/** Width and height, in millimetres. */
const PAPERS = { a4: [210, 297], a5: [148, 210], a3: [297, 420], letter: [215.9, 279.4], legal: [215.9, 355.6] };

export interface Paper {
  readonly name: keyof typeof PAPERS;
  readonly width: number;
  readonly height: number;
}

/** Which parts of a code cell a report shows. */
export interface Visibility {
  readonly echo: boolean;
  readonly output: boolean;
  readonly warning: boolean;
  readonly include: boolean;
}

/** What the front matter says of the title page. The texts are Markdown. */
export interface TitleBlock {
  readonly title?: string;
  readonly subtitle?: string;
  readonly authors: readonly Author[];
  readonly date?: string;
  readonly abstract?: string;
  readonly keywords: readonly string[];
}

export interface FrontMatter extends TitleBlock {
  readonly bibliography: readonly string[];
  readonly nocite: string;
  /** Unless it is given, a report has contents if it has three headings. */
  readonly toc?: boolean;
  readonly tocDepth: number;
  readonly numbersSections: boolean;
  readonly lang?: string;
  readonly words: Words;
  readonly paper: Paper;
  readonly execute: Visibility;
}

/** They choose Quarto's own tools, or ask for what a report does anyway. */
const HARMLESS = ["jupyter", "engine", "editor", "embed-resources", "self-contained", "link-citations"];
const FORMAT_NAMES: Record<string, string> = { ".pdf": "pdf", ".docx": "docx", ".md": "gfm" };
const DATE_FORMATS = ["full", "long", "medium", "short", "iso"] as const;

/** Prose between two rules is no front matter, so in a Markdown cell it must open with an option. */
const OPENING = /^\s*---[ \t]*\n(?:#.*\n)*[a-z][\w-]*[ \t]*:/;
const FENCED = /^\s*---[ \t]*\n([\s\S]*?)^(?:---|\.\.\.)[ \t]*$/m;

export function hasFrontMatter({ cell_type, source }: Cell): boolean {
  const text = source.replaceAll("\r\n", "\n");
  if (cell_type === "raw") return /^\s*---[ \t]*\n/.test(text);
  return cell_type === "markdown" && OPENING.test(text);
}

/** The YAML between the dashes, and what follows it in the cell. */
export function splitFrontMatter(source: string, complain: Complain): { yaml: string; rest: string } | undefined {
  const text = source.replaceAll("\r\n", "\n");
  const [whole, yaml] = FENCED.exec(text) ?? [];
  // The line break stands for the opening dashes, so that a fault's line is the cell's.
  if (whole) return { yaml: `\n${yaml}`, rest: text.slice(whole.length) };
  complain("The front matter has no end. Close it with a line of `---`.");
  return undefined;
}

export function readVisibility(settings: Settings, defaults?: Visibility): Visibility {
  const flag = (name: keyof Visibility): boolean => settings.flag(name) ?? defaults?.[name] ?? true;
  // Quarto's `asis` sets an output as Markdown, which `markdown` does already.
  const output = settings.value("output") === "asis" || flag("output");
  return { echo: flag("echo"), output, warning: flag("warning"), include: flag("include") };
}

/** `path` is the notebook's. The ending of `target` chooses among the options under `format`. */
export function readFrontMatter(common: Settings, path: string, target: string, complain: Complain): FrontMatter {
  const formats = common.value("format");
  const own = isMapping(formats) ? formats[FORMAT_NAMES[extname(target).toLowerCase()] ?? "html"] : undefined;
  const settings = common.with(isMapping(own) ? own : {});
  const execute = settings.group("execute");
  const lang = readLanguage(settings, complain);
  const paper = settings.choice("papersize", Object.keys(PAPERS) as Paper["name"][]) ?? "a4";
  const authors = readAuthors(settings.value("author") ?? settings.value("authors"), settings.value("affiliations"));
  if (authors.some(({ name }) => name === ""))
    complain("An author has no `name`. Put quotes around one that has a colon.");

  const front: FrontMatter = {
    title: settings.text("title"),
    subtitle: settings.text("subtitle"),
    authors,
    date: readDate(settings, path, lang),
    abstract: settings.text("abstract"),
    keywords: settings.texts("keywords"),
    bibliography: settings.texts("bibliography"),
    nocite: settings.texts("nocite").join(" "),
    toc: settings.flag("toc"),
    tocDepth: Number(settings.choice("toc-depth", ["1", "2", "3", "4", "5", "6"]) ?? 2),
    numbersSections: settings.flag("number-sections") ?? false,
    lang,
    words: readWords(settings, lang),
    paper: { name: paper, width: PAPERS[paper][0], height: PAPERS[paper][1] },
    execute: readVisibility(execute, readVisibility(settings)),
  };
  execute.reportUnknown(["cache", "freeze", "enabled", "daemon"]);
  settings.reportUnknown(["format", ...HARMLESS]);
  return front;
}

function readLanguage(settings: Settings, complain: Complain): string | undefined {
  const lang = settings.text("lang");
  if (lang === undefined) return undefined;
  try {
    const locale = new Intl.Locale(lang);
    if (!LANGUAGES.includes(locale.language)) {
      complain(
        `Words such as "Figure" stay in English for \`lang: ${lang}\`. kindlab has them in ${LANGUAGES.join(", ")}.`,
      );
    }
    return locale.baseName;
  } catch {
    complain(`The option \`lang\` takes a language's tag, such as en-GB or vi, and not "${lang}".`);
    return undefined;
  }
}

function readWords(settings: Settings, lang = "en"): Words {
  const words = wordsIn(lang.split("-")[0]);
  return {
    ...words,
    contents: settings.text("toc-title") ?? words.contents,
    abstract: settings.text("abstract-title") ?? words.abstract,
    references: settings.text("reference-section-title") ?? words.references,
  };
}

/** A date that is not one of Quarto's words, nor a day in ISO's form, stays as it was written. */
function readDate(settings: Settings, path: string, lang = "en-GB"): string | undefined {
  const written = settings.text("date");
  const format = settings.choice("date-format", DATE_FORMATS) ?? "long";
  const date = written && dateOf(written, path);
  if (!date) return written;
  // Swedish writes dates as ISO does.
  return format === "iso" ? date.toLocaleDateString("sv") : date.toLocaleDateString(lang, { dateStyle: format });
}

function dateOf(written: string, path: string): Date | undefined {
  if (written === "today" || written === "now") return new Date();
  if (written === "last-modified") return statSync(path, { throwIfNoEntry: false })?.mtime ?? new Date();
  if (!/^\d{4}-\d\d-\d\d$/.test(written)) return undefined;
  const date = new Date(`${written}T12:00`);
  // JavaScript would make 30 February a day in March.
  return date.getDate() === Number(written.slice(-2)) ? date : undefined;
}
