import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Thread } from "../../host/host.js";
import { host } from "../../host/index.js";
import { reportProgress } from "../../runtime/display/progress.js";
import { onInterrupt } from "../../runtime/interrupt.js";
import { type JobInput, type JobName, type JobResult, runJob } from "./jobs.js";

/** Less work than this takes about as long as starting a thread, so it runs on the caller's. */
const STEPS_WORTH_A_THREAD = 3e7;
/** An idle thread keeps its last job's shared memory until it collects garbage, which it may never do. */
const IDLE_TIME = 10_000;

/** Each idle thread, with the function that cancels its retirement. */
const idle = new Map<Thread, () => void>();

function take(): Thread {
  for (const [thread, cancelRetirement] of idle) {
    cancelRetirement();
    idle.delete(thread);
    return thread;
  }
  return host.threads.start(new URL("./worker.js", import.meta.url));
}

function giveBack(thread: Thread): void {
  const cancelRetirement = host.timers.after(IDLE_TIME, () => {
    idle.delete(thread);
    thread.stop();
  });
  idle.set(thread, cancelRetirement);
}

export interface Effort {
  /** The most threads to use. */
  threads: number;
  /** Roughly how many values all the jobs will touch. */
  steps: number;
}

/** Runs a job for each input, and returns the results in order. Large arrays in the inputs should be shared memory. */
export async function runJobs<Name extends JobName>(
  name: Name,
  inputs: readonly JobInput<Name>[],
  { threads, steps }: Effort,
): Promise<JobResult<Name>[]> {
  if (steps < STEPS_WORTH_A_THREAD) return inputs.map((input) => runJob(name, input));

  const workers = Array.from({ length: Math.min(threads, inputs.length) }, take);
  const interruption = new AbortController();
  const stopListening = onInterrupt(() => interruption.abort());
  const results: JobResult<Name>[] = [];
  let next = 0;
  let done = 0;
  const work = async (worker: Thread): Promise<void> => {
    while (next < inputs.length) {
      const index = next++;
      results[index] = (await worker.ask({ name, input: inputs[index] }, interruption.signal)) as JobResult<Name>;
      reportProgress(++done, inputs.length);
    }
  };
  try {
    await Promise.all(workers.map(work));
  } catch (error) {
    for (const worker of workers) worker.stop();
    if (interruption.signal.aborted) throw new KindlabError("INTERRUPTED", "Training was interrupted.");
    throw new KindlabError(
      "TRAINING_FAILED",
      `A training thread failed: ${(error as Error).message}\nIf it ran out of memory, use fewer rows or shallower trees.`,
      { cause: error },
    );
  } finally {
    stopListening();
  }
  workers.forEach(giveBack);
  return results;
}
