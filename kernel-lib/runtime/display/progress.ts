import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import { onInterrupt } from "../interrupt.js";
import { escapeHtml } from "./escape-html.js";
import { currentHost } from "./host.js";
import { type MimeBundle, PROGRESS_MIME } from "./mime.js";

/** Says how far the work is. Without a total, the bar shows only that it goes on. */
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
  const host = currentHost();
  if (outermost || host.isRunningCell?.() === false) return work(reportProgress);
  const [id, started] = [randomUUID(), performance.now()];
  const isTerminal = !host.isNotebook && process.stderr.isTTY;
  let [done, total, isShown, drawn] = [0, 0, false, 0];

  const draw = (): void => {
    const now = performance.now();
    if (now - started < SHOW_AFTER || now - drawn < REDRAW_EVERY / 2 || !(isTerminal || host.canUpdate)) return;
    const share = total > 0 ? Math.min(done / total, 1) : undefined;
    const text = `${label} ${share === undefined ? "" : `${Math.floor(100 * share)}%, `}${Math.floor((now - started) / 1000)} s`;
    if (isTerminal)
      process.stderr.write(`\r\u001b[2K${terminalBar(share)}${text}`.slice(0, (process.stderr.columns || 80) + 4));
    else host.emit(bundleOf({ label, done, total }, share, text), { id, update: isShown });
    [isShown, drawn] = [true, now];
  };

  const report: ReportProgress = (newDone, newTotal = 0) => {
    [done, total] = [newDone, newTotal];
    // Work on this thread keeps the timer from running.
    draw();
  };
  const timer = setInterval(draw, REDRAW_EVERY).unref();
  const end = (): void => {
    clearInterval(timer);
    ignoreInterrupts();
    if (outermost === report) outermost = undefined;
    if (isShown && isTerminal) process.stderr.write("\r\u001b[2K");
    else if (isShown)
      host.emit({ [PROGRESS_MIME]: { label, done: 1, total: 1 }, "text/plain": "" }, { id, update: true });
    isShown = false;
  };
  // Work that an interrupt cuts off may never settle.
  const ignoreInterrupts = onInterrupt(end);
  outermost = report;
  try {
    return await work(reportProgress);
  } finally {
    end();
  }
}

/** Moves the bar of whatever work is under way, if it has one. */
export const reportProgress: ReportProgress = (done, total) => (isQuiet() ? undefined : outermost?.(done, total));

const quiet = new AsyncLocalStorage<true>();

/** Runs one of many like steps, which must neither move the bar nor draw anything of its own. */
export const withoutProgress = <Result>(work: () => Promise<Result>): Promise<Result> => quiet.run(true, work);

export const isQuiet = (): boolean => quiet.getStore() === true;

function terminalBar(share: number | undefined): string {
  return share === undefined ? "" : `[${"#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".")}] `;
}

function bundleOf(state: object, share: number | undefined, text: string): MimeBundle {
  const bar = `<progress${share === undefined ? "" : ` value="${share}"`} style="vertical-align:middle"></progress>`;
  return { [PROGRESS_MIME]: state, "text/html": `${bar} ${escapeHtml(text)}`, "text/plain": text };
}
