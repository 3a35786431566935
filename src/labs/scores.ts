import type { Answer } from "./answers.js";
import type { Graded } from "./grade-submission.js";
import { byAnswer, faultIn, keyOf, type Mark, pointsIn } from "./marks.js";
import { type Question, sumOf, type Test, worthOf } from "./questions.js";
import type { Results } from "./records.js";

export interface Outcome extends Test {
  readonly failure?: string;
}

/** How one student did on one question, by its tests and its mark. */
export interface Score {
  readonly question: Question;
  readonly answer: Answer;
  readonly tests: readonly Outcome[];
  readonly mark: Mark;
  readonly testPoints: number;
  /** The points of the mark, if there is one that counts. */
  readonly markPoints?: number;
  readonly points: number;
  /** Why the mark does not count. */
  readonly fault?: string;
  /** Whether it needs a mark, and has none that counts. */
  readonly isWaiting: boolean;
}

export interface Scorecard extends Graded {
  /** One for each question. */
  readonly scores: readonly Score[];
  readonly total: number;
  /** The points that are still to be marked. */
  readonly waiting: number;
}

export const NOT_RUN = "This test was added to the lab after the notebook was graded.";

export const labWorth = (questions: readonly Question[]): number => sumOf(questions.map(worthOf));

export function answerTo({ id }: Question, { grade }: Graded): Answer {
  return grade.answers.find(({ question }) => question === id) ?? { question: id, parts: [], digest: "00000000" };
}

export function scorecardsOf({ questions, students }: Results, marks: readonly Mark[]): Scorecard[] {
  const given = byAnswer(marks);
  return students.map((graded) => {
    const scores = questions.map((it) => scoreOf(it, graded, given.get(keyOf(graded.student, it.id)) as Mark));
    const waiting = scores.filter(({ isWaiting }) => isWaiting).map(({ question }) => question.manualPoints ?? 0);
    return { ...graded, scores, total: sumOf(scores.map(({ points }) => points)), waiting: sumOf(waiting) };
  });
}

function scoreOf(question: Question, graded: Graded, mark: Mark): Score {
  const answer = answerTo(question, graded);
  const tests = question.tests.map((test) => {
    const result = graded.grade.tests.find(({ id }) => id === test.id);
    return { ...test, failure: result ? result.failure : NOT_RUN };
  });
  const testPoints = sumOf(tests.map(({ points, failure }) => (failure ? 0 : points)));
  const markPoints = pointsIn(mark.mark, question);
  const fault = faultIn(mark.mark, question);
  const score = { question, answer, tests, mark, testPoints, markPoints, fault };
  if (question.manualPoints === undefined) return { ...score, points: markPoints ?? testPoints, isWaiting: false };
  const needsMark = answer.parts.length > 0 || question.isTask || fault !== undefined;
  return { ...score, points: sumOf([testPoints, markPoints ?? 0]), isWaiting: needsMark && markPoints === undefined };
}

export const STALE = "The answer has changed since it was marked.";

/** What the teacher should put right in a score, if anything. */
export function problemsOf({ fault, mark }: Score): string[] {
  const problems = fault ? [fault] : [];
  if (mark.isStale) problems.push(STALE);
  return problems;
}
