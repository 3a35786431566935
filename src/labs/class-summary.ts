import { shorten } from "../notebook/shorten.js";
import { type Question, sumOf, worthOf } from "./questions.js";
import { problemsOf, type Score, type Scorecard } from "./scores.js";

/** Something that several students may have in common, and who they are. */
export interface Tally {
  readonly name: string;
  readonly students: readonly string[];
}

export type Verdict = "full" | "part" | "none" | "waiting";

export interface QuestionSummary {
  readonly question: Question;
  readonly students: Readonly<Record<Verdict, string[]>>;
  /** Over the answers that do not wait for a mark. */
  readonly mean?: number;
  readonly failures: readonly Tally[];
}

export function verdictOf({ isWaiting, points, question }: Score): Verdict {
  if (isWaiting) return "waiting";
  if (points >= worthOf(question)) return "full";
  return points > 0 ? "part" : "none";
}

export const lostPoints = ({ students }: QuestionSummary): number => students.part.length + students.none.length;

export function meanOf(values: readonly number[]): number | undefined {
  return values.length ? Number((sumOf(values) / values.length).toFixed(1)) : undefined;
}

/** The commonest first. A student counts once for each name. */
function tally(cards: readonly Scorecard[], namesOf: (card: Scorecard) => string[]): Tally[] {
  const students = new Map<string, string[]>();
  for (const card of cards) {
    for (const name of new Set(namesOf(card))) {
      if (!students.has(name)) students.set(name, []);
      students.get(name)?.push(card.student);
    }
  }
  return [...students]
    .map(([name, list]) => ({ name, students: list }))
    .sort((a, b) => b.students.length - a.students.length);
}

function failuresIn({ answer, tests }: Score): string[] {
  const failures = tests.flatMap(({ failure }) => (failure ? [shorten(failure.replace(/\s+/g, " "), 200)] : []));
  return answer.parts.length === 0 && failures.length > 0 ? ["No answer."] : failures;
}

export function questionSummaries(questions: readonly Question[], cards: readonly Scorecard[]): QuestionSummary[] {
  return questions.map((question, i) => {
    const students: Record<Verdict, string[]> = { full: [], part: [], none: [], waiting: [] };
    for (const { student, scores } of cards) students[verdictOf(scores[i])].push(student);
    const settled = cards.map(({ scores }) => scores[i]).filter(({ isWaiting }) => !isWaiting);
    const mean = meanOf(settled.map(({ points }) => points));
    return { question, students, mean, failures: tally(cards, ({ scores }) => failuresIn(scores[i])) };
  });
}

export function commonFindings(cards: readonly Scorecard[]): Tally[] {
  return tally(cards, ({ grade }) => grade.findings.map(({ rule }) => rule));
}

/** The marks that do not count, or that are of an earlier answer. */
export function markingProblems(cards: readonly Scorecard[]): string[] {
  return cards.flatMap(({ student, scores }) =>
    scores.flatMap((score) => problemsOf(score).map((problem) => `${student}, ${score.question.id}: ${problem}`)),
  );
}

export function countWaiting(cards: readonly Scorecard[]): number {
  return cards.flatMap(({ scores }) => scores).filter(({ isWaiting }) => isWaiting).length;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
