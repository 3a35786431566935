import { createHash } from "node:crypto";
import { stripVTControlCharacters } from "node:util";
import { FINDING_MIME, type MimeBundle } from "../../kernel-lib/runtime/display/mime.js";
import { bundleImage } from "../export/html/images.js";
import type { Cell, Notebook, Output } from "../notebook/notebook.js";
import { gradingOf } from "./nbgrader.js";
import { questionIndexes, questionsOf } from "./questions.js";
import { studentCopy } from "./student-copy.js";

/** One piece of a student's work. It is plain text, or for an image a data: URL, and never HTML. */
export interface Part {
  readonly kind: "code" | "prose" | "output" | "error" | "image";
  readonly content: string;
}

export interface Answer {
  readonly question: string;
  /** Empty if the question was left as it was handed out. */
  readonly parts: readonly Part[];
  /** It changes when what the student wrote does. */
  readonly digest: string;
}

const MAX_SOURCE = 50_000;
const MAX_OUTPUT = 5000;
const MAX_OUTPUTS = 10;
const MAX_IMAGE = 1_000_000;

const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim();

export const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 8);

/** What a student wrote for each question: its answer cell, and any cell that they added after its text. */
export function answersIn({ cells }: Notebook, master: Notebook): Answer[] {
  const handedOut = studentCopy(master).cells;
  const givenTexts = handedOut.map(({ source }) => squeezed(source));
  const indexes = questionIndexes(master);
  const questions = questionsOf(master);
  const written = questions.map((): Cell[] => []);

  /** Where a cell stands in the handout, or -1. Text has no grade_id, and is known by how it starts. */
  const placeOf = (cell: Cell, after: number): number => {
    const id = gradingOf(cell).grade_id;
    if (id) return handedOut.findIndex((given) => gradingOf(given).grade_id === id);
    const text = squeezed(cell.source);
    return givenTexts.findIndex(
      (given, i) => i > after && given && !gradingOf(handedOut[i]).solution && text.startsWith(given),
    );
  };

  let latest = -1;
  for (const cell of cells) {
    const place = placeOf(cell, latest);
    if (place < 0 && handedOut.some((given) => isEarlierWording(cell, given))) continue;
    if (place >= 0) latest = place;
    const { grade, locked, solution } = gradingOf(cell);
    const isTeachers = Boolean(grade || locked) && !solution;
    const text = squeezed(cell.source);
    const isUnchanged = gradingOf(cell).grade_id ? text === givenTexts[place] : givenTexts.includes(text);
    if (!isTeachers && text && !isUnchanged) written[indexes[Math.max(latest, 0)]]?.push(cell);
  }
  return questions.map(({ id }, i) => ({
    question: id,
    parts: written[i].flatMap(partsOf),
    digest: digestOf(JSON.stringify(written[i].map(authoredIn))),
  }));
}

/** Whether a cell is the teacher's text as it was handed out, which the master has since put in slightly other words. */
function isEarlierWording(cell: Cell, given: Cell): boolean {
  if ([cell, given].some((it) => it.cell_type !== "markdown" || gradingOf(it).grade_id)) return false;
  const words = squeezed(cell.source).split(" ");
  const givenWords = squeezed(given.source).split(" ");
  const known = new Set(givenWords);
  const shared = words.filter((word) => known.has(word)).length;
  return shared >= 0.8 * words.length && shared >= 0.5 * givenWords.length;
}

function authoredIn(cell: Cell): string[] {
  const images = cell.cell_type === "code" ? [] : attachedImages(cell.attachments);
  return [squeezed(cell.source), ...images.map(({ content }) => content)];
}

function attachedImages(attachments: Record<string, MimeBundle> = {}): Part[] {
  return Object.values(attachments).slice(0, MAX_OUTPUTS).map(displayPart);
}

function partsOf(cell: Cell): Part[] {
  const content = cut(cell.source, MAX_SOURCE);
  if (cell.cell_type !== "code") return [{ kind: "prose", content }, ...attachedImages(cell.attachments)];
  // Findings are listed apart.
  const outputs = cell.outputs.filter((output) => !("data" in output && FINDING_MIME in output.data));
  const parts: Part[] = [{ kind: "code", content }, ...outputs.slice(0, MAX_OUTPUTS).map(outputPart)];
  if (outputs.length > MAX_OUTPUTS) parts.push({ kind: "output", content: "[Further outputs are left out.]" });
  return parts;
}

function outputPart(output: Output): Part {
  if (output.output_type === "stream") return { kind: "output", content: cut(output.text, MAX_OUTPUT) };
  if (output.output_type === "error") return { kind: "error", content: cut(output.evalue || output.ename, MAX_OUTPUT) };
  return displayPart(output.data);
}

function displayPart(bundle: MimeBundle): Part {
  const image = bundleImage(bundle ?? {});
  if (image && image.url.length <= MAX_IMAGE) return { kind: "image", content: image.url };
  const text = bundle?.["text/markdown"] ?? bundle?.["text/plain"] ?? bundle?.["text/html"];
  return { kind: "output", content: cut(String(text ?? "[This shows only in the notebook.]"), MAX_OUTPUT) };
}

export function cut(text: string, limit: number): string {
  const shown = stripVTControlCharacters(text.slice(0, limit)).trimEnd();
  return text.length > limit ? `${shown}\n[The rest is left out.]` : shown;
}
