import type { Cell, Notebook } from "../notebook/notebook.js";
import { gradingOf, isTest, withRegions } from "./nbgrader.js";
import { studentCopy } from "./student-copy.js";

export interface Test {
  readonly id: string;
  readonly points: number;
  /** The code that students were given. */
  readonly visible: string;
  readonly hasHidden: boolean;
}

/** An answer cell or a task, with the text that leads to it and the tests that follow it. */
export interface Question {
  readonly id: string;
  readonly title: string;
  /** In Markdown, as it was handed out. */
  readonly prompt: string;
  /** The master's answer and mark scheme, which only the teacher sees. */
  readonly solution: string;
  /** Whether the solution is code, and not Markdown. */
  readonly isCode: boolean;
  /** The points that a person gives. A question that only tests judge has none. */
  readonly manualPoints?: number;
  /** Whether it has no answer cell, so that the work may be anywhere. */
  readonly isTask: boolean;
  readonly tests: readonly Test[];
}

const HEADING = /^\s*#{1,6} +(.+)\n*/;

const isAnswer = (cell: Cell): boolean => Boolean(gradingOf(cell).solution);

const isManual = (cell: Cell): boolean => Boolean(gradingOf(cell).grade || gradingOf(cell).task) && !isTest(cell);

/** For each cell of the master, the index of the question that it belongs to. */
export function questionIndexes({ cells }: Notebook): number[] {
  let count = 0;
  const indexes = cells.map((cell) => {
    const opensQuestion = isAnswer(cell) || isManual(cell) || (isTest(cell) && count === 0);
    if (opensQuestion) return count++;
    return isTest(cell) ? count - 1 : count;
  });
  return indexes.map((index) => Math.min(index, count - 1));
}

export function questionsOf(master: Notebook): Question[] {
  const indexes = questionIndexes(master);
  const handedOut = studentCopy(master).cells;
  const groups: Cell[][] = [];
  const copies: Cell[][] = [];
  for (const [i, index] of indexes.entries()) {
    groups[index] ??= [];
    copies[index] ??= [];
    groups[index].push(master.cells[i]);
    copies[index].push(handedOut[i]);
  }
  return groups.map((cells, index) => questionOf(cells, copies[index]));
}

function questionOf(cells: readonly Cell[], handedOut: readonly Cell[]): Question {
  const at = cells.findIndex((cell) => isAnswer(cell) || isManual(cell) || isTest(cell));
  const main = cells[at];
  const id = String(gradingOf(main).grade_id);
  const texts = handedOut.slice(0, at + 1).filter((cell) => cell.cell_type === "markdown" && !isAnswer(cell));
  const start = texts.findLastIndex(({ source }) => HEADING.test(source));
  const text = texts
    .slice(Math.max(start, 0))
    .map(({ source }) => source)
    .join("\n\n");
  const tests = [...cells.keys()].filter((i) => isTest(cells[i])).map((i) => testOf(cells[i], handedOut[i]));
  return {
    id,
    title: HEADING.exec(text)?.[1].replaceAll("`", "") ?? id,
    prompt: text.replace(HEADING, ""),
    solution: isTest(main) ? "" : withRegions(main, (_, __, lines) => lines),
    isCode: main.cell_type === "code",
    manualPoints: isManual(main) ? Number(gradingOf(main).points) || 0 : undefined,
    isTask: isManual(main) && !isAnswer(main),
    tests,
  };
}

function testOf(cell: Cell, handedOut: Cell): Test {
  const { grade_id: id = "", points } = gradingOf(cell);
  return { id, points: Number(points), visible: handedOut.source.trim(), hasHidden: hiddenLinesOf(cell).length > 0 };
}

/** The lines of a cell that its handout lacks. */
export function hiddenLinesOf(cell: Cell): string[] {
  const hidden: string[] = [];
  withRegions(cell, (_, __, lines) => {
    hidden.push(...lines);
    return [];
  });
  return hidden.map((line) => line.trim()).filter(Boolean);
}

/** A sum of points, without the stray digits that adding 0.1 to 0.2 leaves. */
export const sumOf = (points: readonly number[]): number => Number(points.reduce((a, b) => a + b, 0).toFixed(8));

export const testPointsOf = ({ tests }: Question): number => sumOf(tests.map(({ points }) => points));

export const worthOf = (question: Question): number => sumOf([testPointsOf(question), question.manualPoints ?? 0]);

/** The highest mark. Where only tests judge a question, a mark takes the place of their points. */
export const highestMarkOf = (question: Question): number => question.manualPoints ?? testPointsOf(question);
