import { shorten } from "../notebook/shorten.js";
import { highestMarkOf, type Question } from "./questions.js";

/** What a teacher has said of one student's answer to one question. */
export interface Mark {
  readonly student: string;
  readonly question: string;
  /** As it was typed, so it may be empty, or no number. */
  readonly mark: string;
  readonly comment: string;
  /** The digest of the answer that stood beside it. */
  readonly digest: string;
  /** Whether the answer has changed since it was marked. */
  readonly isStale: boolean;
}

export const keyOf = (student: string, question: string): string => JSON.stringify([student, question]);

export function byAnswer(marks: readonly Mark[]): Map<string, Mark> {
  return new Map(marks.map((mark) => [keyOf(mark.student, mark.question), mark]));
}

/** The number that was typed, with a decimal point or a decimal comma. */
export function numberIn(typed: string): number | undefined {
  const text = typed.trim();
  return /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : undefined;
}

/** A spreadsheet may save 1.5 again as 1,50. */
export const isSameMark = (a: string, b: string): boolean => (numberIn(a) ?? a.trim()) === (numberIn(b) ?? b.trim());

/** Why a mark cannot be counted, if it cannot. */
export function faultIn(typed: string, question: Question): string | undefined {
  if (typed.trim() === "") return undefined;
  const value = numberIn(typed);
  const highest = highestMarkOf(question);
  if (value !== undefined && value >= 0 && value <= highest) return undefined;
  const fault = value === undefined ? "is not a number" : "is out of range";
  return `The mark "${shorten(typed, 30)}" ${fault}, so it is not counted. Give one from 0 to ${highest}.`;
}

export function pointsIn(typed: string, question: Question): number | undefined {
  return faultIn(typed, question) ? undefined : numberIn(typed);
}
