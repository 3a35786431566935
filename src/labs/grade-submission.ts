import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Finding } from "../../kernel-lib/extensions/checks/finding.js";
import { errorText } from "../../kernel-lib/runtime/error-text.js";
import { MEMORY_LIMIT_VARIABLE } from "../kernel/memory-limit.js";
import type { Cell, CodeCell, Notebook } from "../notebook/notebook.js";
import { codeCells, hasTag } from "../notebook/notebook.js";
import { notebookFindings } from "../notebook/notebook-findings.js";
import { readNotebook } from "../notebook/read-notebook.js";
import { shorten } from "../notebook/shorten.js";
import type { KernelChoice } from "../run/choose-kernel.js";
import { KernelSession } from "../run/kernel-session.js";
import { CUT_NOTE } from "../run/output-collector.js";
import { runNotebook } from "../run/run-notebook.js";
import type { RunResult } from "../run/run-result.js";
import { type Answer, answersIn } from "./answers.js";
import { withoutHiddenCode } from "./hidden-code.js";
import { copyLabFiles } from "./lab-files.js";
import { withMastersTests } from "./merge-tests.js";
import { gradingOf, isLocked, isTest } from "./nbgrader.js";
import { sumOf } from "./questions.js";

export interface Lab {
  readonly path: string;
  readonly master: Notebook;
  readonly kernel: KernelChoice;
  readonly env: Record<string, string>;
  readonly cellSeconds: number;
  readonly megabytes: number;
  /** Paths that are never copied to a scratch folder. */
  readonly private: readonly string[];
}

export interface TestResult {
  readonly id: string;
  readonly points: number;
  /** Why it earned nothing. */
  readonly failure?: string;
}

export interface Grade {
  readonly tests: readonly TestResult[];
  readonly notes: readonly string[];
  readonly findings: readonly Finding[];
  readonly answers: readonly Answer[];
}

/** A cell that ends the kernel is left out of the next run, so that the other answers still count. */
const MAX_RUNS = 3;
const MAX_MESSAGE = 2000;

export interface Graded {
  readonly student: string;
  readonly grade: Grade;
  /** In ISO 8601. */
  readonly gradedAt: string;
}

export const earned = ({ tests }: Grade): number => sumOf(tests.map(({ points, failure }) => (failure ? 0 : points)));

function resultsOf({ master }: Lab, failureOf: (id: string) => string | undefined): TestResult[] {
  return master.cells.filter(isTest).map((cell) => {
    const { grade_id: id = "", points } = gradingOf(cell);
    const failure = failureOf(id);
    return { id, points: Number(points), failure: failure && withoutHiddenCode(failure, master) };
  });
}

async function runOnce(notebook: Notebook, lab: Lab): Promise<RunResult> {
  const folder = await mkdtemp(join(tmpdir(), "kindlab-grade-"));
  await copyLabFiles(lab.path, lab.master, folder, { skipped: lab.private });
  const { kernel, env } = lab;
  const session = await KernelSession.launch({
    argv: kernel.argv,
    cwd: folder,
    env: { ...env, [MEMORY_LIMIT_VARIABLE]: String(lab.megabytes) },
  });
  const limit = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const cellStarted = (): void => {
    clearTimeout(timer);
    timer = setTimeout(
      () => limit.abort(`It ran past the time limit of ${lab.cellSeconds} s.`),
      lab.cellSeconds * 1000,
    );
  };
  try {
    return await runNotebook(notebook, session.connect(), {
      signal: limit.signal,
      sendsAhead: true,
      observer: { cellStarted, cellEnded() {}, progressed() {} },
    });
  } finally {
    clearTimeout(timer);
    await session.stop();
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** What went wrong in a cell. Only the message is kept, since a traceback would quote the hidden tests. */
function errorIn({ outputs }: CodeCell): string | undefined {
  const messages = outputs.flatMap((output) => {
    if (output.output_type === "error") return [output.evalue || output.ename];
    // This is how an assertion that nobody awaited fails.
    if (output.output_type !== "stream" || output.name !== "stderr") return [];
    return /^Uncaught \(in promise\) (.*)/m.exec(output.text)?.[1] ?? [];
  });
  return messages.length ? stripVTControlCharacters(messages[0]).slice(0, MAX_MESSAGE) : undefined;
}

function describe(cell: Cell): string {
  const id = gradingOf(cell).grade_id;
  if (id) return `The ${isTest(cell) ? "test" : "cell"} ${id}`;
  const [firstLine] = cell.source.trim().split("\n");
  return `The cell that starts "${shorten(firstLine, 60)}"`;
}

/** The notebook, tagged so that an error does not end its run, and so that no student can skip a test. */
function taggedForGrading(notebook: Notebook, fatal: ReadonlyMap<string, string>): Notebook {
  const cells = notebook.cells.map((cell) => {
    const isSkipped = fatal.has(cell.id) || (!isTest(cell) && hasTag(cell, "skip-execution"));
    const tags = [isSkipped ? "skip-execution" : "raises-exception"];
    return { ...cell, metadata: { ...cell.metadata, tags } };
  });
  return { ...notebook, cells };
}

/** Runs the notebook, and again without each cell that ends a run. `fatal` has those cells' failures, by id. */
async function runPastFatalCells(
  notebook: Notebook,
  lab: Lab,
  notes: string[],
): Promise<{ result: RunResult; fatal: Map<string, string> }> {
  const fatal = new Map<string, string>();
  for (;;) {
    const result = await runOnce(taggedForGrading(notebook, fatal), lab);
    if (!result.failure) return { result, fatal };
    const { cell: place, message } = result.failure;
    const culprit = notebook.cells.find(({ id }) => id === place?.id);
    const subject = culprit ? describe(culprit) : "The notebook";
    notes.push(`${subject} did not finish. ${message.slice(0, MAX_MESSAGE)}`);
    if (culprit) fatal.set(culprit.id, message);
    if (!culprit || fatal.size >= MAX_RUNS) return { result, fatal };
  }
}

export async function gradeSubmission(path: string, lab: Lab): Promise<Grade> {
  let submission: Notebook;
  try {
    submission = readNotebook(path);
  } catch (error) {
    const tests = resultsOf(lab, () => "The notebook could not be read.");
    return {
      tests,
      notes: [errorText(error)],
      findings: [],
      answers: answersIn({ cells: [], metadata: {} }, lab.master),
    };
  }
  const { notebook, notes } = withMastersTests(submission, lab.master);
  const { result, fatal } = await runPastFatalCells(notebook, lab, notes);

  const cells = codeCells(result.notebook);
  for (const cell of cells) {
    const error = isTest(cell) || fatal.has(cell.id) ? undefined : errorIn(cell);
    if (error) notes.push(`${describe(cell)} failed: ${error.split("\n")[0]}`);
    if (cell.outputs.some((output) => output.output_type === "stream" && output.text.endsWith(CUT_NOTE))) {
      notes.push(`${describe(cell)} printed too much, and its output was cut.`);
    }
  }
  const failureOf = (id: string): string | undefined => {
    const cell = cells.find((it) => isTest(it) && gradingOf(it).grade_id === id) as CodeCell;
    if (fatal.has(cell.id)) return fatal.get(cell.id);
    const wasNotReached = cell.execution_count === null && cell.source.trim() !== "";
    return wasNotReached ? "The notebook ended before this test." : errorIn(cell);
  };
  const findings = notebookFindings(result.notebook).filter(({ cell, isAllowed }) => !(isLocked(cell) && isAllowed));
  return {
    tests: resultsOf(lab, failureOf),
    notes: notes.map((note) => withoutHiddenCode(note, lab.master)),
    // A test that uses an answer shows its findings a second time.
    findings: [...new Map(findings.map(({ rule, message }) => [message, { rule, message }])).values()],
    answers: answersIn(result.notebook, lab.master),
  };
}
