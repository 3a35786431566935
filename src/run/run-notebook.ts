import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { PROGRESS_MIME } from "../../kernel-lib/runtime/display/mime.js";
import { errorLines } from "../notebook/error-lines.js";
import { type Cell, type CodeCell, hasTag, type Notebook, type Output } from "../notebook/notebook.js";
import { hasOption, splitOptionComments } from "../notebook/option-comments.js";
import { newRunRecord } from "../notebook/run-record.js";
import type { DisplayContent, ExecuteReply } from "../protocol/content.js";
import type { Message } from "../protocol/message.js";
import { type Displays, OutputCollector } from "./output-collector.js";
import type { CellPlace, Failure, Progress, RunnableKernel, RunObserver, RunResult } from "./run-result.js";

export interface RunOptions {
  /** Stops the run. Its reason is the sentence that says why. */
  signal: AbortSignal;
  /** Sends every cell at once, for a kernel that drops those behind a failure and can prepare the next meanwhile. */
  sendsAhead?: boolean;
  observer?: RunObserver;
  /** The folder that was named for data sets, for the record. */
  data?: string;
}

interface Step {
  cell: CodeCell;
  place: CellPlace;
  collector: OutputCollector;
  reply?: Promise<ExecuteReply>;
  count?: number;
}

/** What a kernel sent just before it died can arrive just after. */
const LAST_OUTPUT_MILLISECONDS = 50;

/** Runs the cells in order until one fails. Whatever happens, the result holds the outputs of those that ran. */
export async function runNotebook(
  notebook: Notebook,
  starting: Promise<RunnableKernel>,
  options: RunOptions,
): Promise<RunResult> {
  const started = performance.now();
  const steps = plan(notebook);
  const stopped = whenAborted(options.signal);
  const kernel = await Promise.race([stopped, starting.catch(startFailure)]);
  const failure = "client" in kernel ? await runSteps(steps, kernel, stopped, options) : kernel;

  const ran = new Map<Cell, Step>(steps.filter((step) => step.count).map((step) => [step.cell, step]));
  const cells = notebook.cells.map((cell) => (cell.cell_type === "code" ? withOutcome(cell, ran.get(cell)) : cell));
  const info = "info" in kernel ? kernel.info : undefined;
  const { parameters, run: earlier } = notebook.metadata.kindlab ?? {};
  const run = newRunRecord(
    steps.flatMap(({ collector }) => collector.facts),
    parameters ?? earlier?.parameters ?? {},
    info,
  );
  const metadata = { ...notebook.metadata };
  if (info) metadata.language_info = info.language_info;
  metadata.kindlab = { run: { ...run, data: options.data } };
  return { notebook: { metadata, cells }, failure, seconds: (performance.now() - started) / 1000 };
}

function isSkipped(cell: Cell): boolean {
  return hasTag(cell, "skip-execution") || hasOption(cell, "eval", false);
}

function plan({ cells }: Notebook): Step[] {
  const displays: Displays = new Map();
  // Cells are numbered as in the user's file, which has no injected cell.
  const own = cells.filter((cell) => !hasTag(cell, "injected-parameters"));
  let number = 0;
  return cells.flatMap((cell) => {
    if (own[number] === cell) number++;
    if (cell.cell_type !== "code" || cell.source.trim() === "" || isSkipped(cell)) return [];
    const firstLine = splitOptionComments(cell.source).code.trim().split(/\r?\n/, 1)[0];
    return [
      { cell, place: { id: cell.id, number, total: own.length, firstLine }, collector: new OutputCollector(displays) },
    ];
  });
}

async function runSteps(
  steps: Step[],
  { client, died }: RunnableKernel,
  stopped: Promise<Failure>,
  { sendsAhead, observer }: RunOptions,
): Promise<Failure | undefined> {
  const death = died.then((account): Failure => ({ kind: "kernel", message: `The kernel died: ${account}` }));
  const send = (step: Step): Promise<ExecuteReply> => {
    step.reply ??= client.execute({ code: step.cell.source, stop_on_error: !mayFail(step.cell) }, (message) => {
      step.collector.accept(message);
      reportProgress(message, observer);
    });
    return step.reply;
  };
  if (sendsAhead) steps.forEach(send);

  for (const [index, step] of steps.entries()) {
    step.count = index + 1;
    observer?.cellStarted(step.place);
    const answer = await Promise.race([send(step), death, stopped]);
    if ("kind" in answer && answer.kind === "kernel") {
      await sleep(LAST_OUTPUT_MILLISECONDS);
      // The cell may have ended well after all, and then it was a later one that killed the kernel.
      const late = await Promise.race([send(step), death]);
      if (!("kind" in late) && late.status === "ok") continue;
    }
    const failure = "kind" in answer ? interruption(step, answer) : cellFailure(step, answer);
    observer?.cellEnded(step.place, step.collector.outputs(), failure);
    if (failure) return failure;
  }
  return undefined;
}

function interruption({ collector, place }: Step, failure: Failure): Failure {
  const ename = failure.kind === "kernel" ? "KernelDied" : "Stopped";
  collector.addError({ ename, evalue: failure.message, traceback: failure.message.split("\n") });
  return { ...failure, cell: place };
}

function cellFailure({ cell, collector, place }: Step, reply: ExecuteReply): Failure | undefined {
  if (reply.status === "ok" || (reply.status === "error" && mayFail(cell))) return undefined;
  const outputs = collector.outputs();
  const error = outputs.findLast((output) => output.output_type === "error");
  // tslab sends no error message: it writes the error to stderr.
  const text = error
    ? errorLines(error)
    : reply.evalue || stderrText(outputs) || `The kernel answered "${reply.status}".`;
  if (!error) collector.addError({ ...reply, evalue: reply.evalue || "The cell failed." });
  return { kind: "cell", message: stripVTControlCharacters(text).trim(), cell: place };
}

function stderrText(outputs: Output[]): string | undefined {
  const last = outputs.findLast((output) => output.output_type === "stream" && output.name === "stderr");
  return last?.output_type === "stream" ? last.text : undefined;
}

function mayFail(cell: CodeCell): boolean {
  return hasTag(cell, "raises-exception") || hasOption(cell, "error", true);
}

function reportProgress({ content }: Message<unknown>, observer?: RunObserver): void {
  const progress = (content as Partial<DisplayContent>).data?.[PROGRESS_MIME];
  if (progress) observer?.progressed(progress as Progress);
}

/** Records go in the cell's metadata, since front ends show an output of an unknown type as a blank or a warning. */
function withOutcome(cell: CodeCell, step?: Step): CodeCell {
  const { kindlab: _records, execution: _timings, ...metadata } = cell.metadata;
  if (step?.collector.records.size) metadata.kindlab = { records: Object.fromEntries(step.collector.records) };
  return { ...cell, metadata, execution_count: step?.count ?? null, outputs: step?.collector.outputs() ?? [] };
}

function whenAborted(signal: AbortSignal): Promise<Failure> {
  return new Promise((resolve) => {
    const stop = (): void => resolve({ kind: "stopped", message: String(signal.reason) });
    if (signal.aborted) stop();
    else signal.addEventListener("abort", stop, { once: true });
  });
}

function startFailure(error: Error): Failure {
  return { kind: "kernel", message: error instanceof KindlabError ? error.detail : error.message };
}
