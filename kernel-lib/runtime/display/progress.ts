import { host } from "../../host/index.js";
import { onInterrupt } from "../interrupt.js";
import { escapeHtml } from "./escape-html.js";
import { currentFrontEnd } from "./front-end.js";
import { type MimeBundle, PROGRESS_MIME } from "./mime.js";

/** Says how far the work is. Without a total, the bar shows only that it is running. */
export type ReportProgress = (done: number, total?: number) => void;

/** Quick work shows nothing. */
const SHOW_AFTER = 700;
const REDRAW_EVERY = 200;
const BAR_WIDTH = 24;

/** Work inside other work, such as a fit's queries, moves the outer bar instead of adding its own. */
let outermost: ReportProgress | undefined;

/** Runs `work` with a bar that updates in place, and goes when the work ends. */
export async function withProgress<Result>(
  label: string,
  work: (report: ReportProgress) => Promise<Result>,
): Promise<Result> {
  const frontEnd = currentFrontEnd();
  if (outermost || frontEnd.isRunningCell?.() === false) return work(reportProgress);
  const id = host.bytes.randomUuid();
  const started = performance.now();
  const terminal = !frontEnd.isNotebook && host.terminal?.hasStatusLine() ? host.terminal : undefined;
  let done = 0;
  let total = 0;
  let isShown = false;
  let lastDrawn = 0;

  const draw = (): void => {
    const now = performance.now();
    if (!terminal && !frontEnd.canUpdate) return;
    if (now - started < SHOW_AFTER || now - lastDrawn < REDRAW_EVERY / 2) return;
    const share = total > 0 ? Math.min(done / total, 1) : undefined;
    const percentage = share === undefined ? "" : `${Math.floor(100 * share)}%, `;
    const text = `${label} ${percentage}${Math.floor((now - started) / 1000)} s`;
    if (terminal) terminal.showStatus(terminalBar(share) + text);
    else frontEnd.emit(bundleOf({ label, done, total }, share, text), { id, update: isShown });
    isShown = true;
    lastDrawn = now;
  };

  const erase = (): void => {
    if (terminal) terminal.showStatus("");
    else frontEnd.emit({ [PROGRESS_MIME]: { label, done: 1, total: 1 }, "text/plain": "" }, { id, update: true });
    isShown = false;
  };

  const report: ReportProgress = (newDone, newTotal = 0) => {
    done = newDone;
    total = newTotal;
    // Work on this thread keeps the timer from running.
    draw();
  };
  const stopDrawing = host.timers.every(REDRAW_EVERY, draw);
  const end = (): void => {
    stopDrawing();
    stopListening();
    if (outermost === report) outermost = undefined;
    if (isShown) erase();
  };
  // Work that an interrupt cuts off may never settle.
  const stopListening = onInterrupt(end);
  outermost = report;
  try {
    return await work(reportProgress);
  } finally {
    end();
  }
}

/** Moves the bar of whatever work is under way, if it has one. */
export const reportProgress: ReportProgress = (done, total) => (isQuiet() ? undefined : outermost?.(done, total));

const quiet = host.asyncVariable<true>();

/** Runs one of many like steps, which must neither move the bar nor draw anything of its own. */
export const withoutProgress = <Result>(work: () => Promise<Result>): Promise<Result> => quiet.run(true, work);

export const isQuiet = (): boolean => quiet.get() === true;

function terminalBar(share: number | undefined): string {
  return share === undefined ? "" : `[${"#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".")}] `;
}

function bundleOf(state: object, share: number | undefined, text: string): MimeBundle {
  const value = share === undefined ? "" : ` value="${share}"`;
  const bar = `<progress${value} style="vertical-align:middle"></progress>`;
  return { [PROGRESS_MIME]: state, "text/html": `${bar} ${escapeHtml(text)}`, "text/plain": text };
}
