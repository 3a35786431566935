import { host } from "../../host/index.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";

const POLL_MILLISECONDS = 25;

const isBusy = (): boolean => currentFrontEnd().isBusy?.() === true;

let queue: Promise<unknown> = Promise.resolve();

/** Runs `work` while no cell wants the engine, and after other such work. A cell stops it, and it starts again afterwards. */
export function inBackground<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result> {
  const result = queue.then(() => givingWay(work, signal));
  queue = result.catch(() => undefined);
  return result;
}

async function givingWay<Result>(work: (signal: AbortSignal) => Promise<Result>, signal: AbortSignal): Promise<Result> {
  for (;;) {
    while (isBusy()) await host.timers.sleep(POLL_MILLISECONDS, signal);
    signal.throwIfAborted();
    const overtaken = new AbortController();
    const stopWatching = host.timers.every(POLL_MILLISECONDS, () => {
      if (isBusy()) overtaken.abort();
    });
    try {
      return await work(AbortSignal.any([signal, overtaken.signal]));
    } catch (error) {
      if (!overtaken.signal.aborted) throw error;
    } finally {
      stopWatching();
    }
  }
}
