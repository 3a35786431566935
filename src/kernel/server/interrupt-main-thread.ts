import { Session } from "node:inspector/promises";
import { setTimeout } from "node:timers/promises";
import type { Remote } from "../rpc.js";
import type { CellRunner } from "../runtime/cell-runner.js";

/** How long the main thread has to answer before it is taken to be in a loop. */
const PATIENCE_MILLISECONDS = 200;

/** Stops whatever the main thread is doing, and resolves when it answers again. */
export async function interruptMainThread(runner: Remote<CellRunner>): Promise<void> {
  // Asked again each time, since the code that is stopped may be that which was answering.
  const answers = (): Promise<boolean> =>
    Promise.race([runner.call("interrupt").then(() => true), setTimeout(PATIENCE_MILLISECONDS, false)]);
  while (!(await answers())) await terminateExecution();
}

/** Unwinds the main thread's stack as no `catch` can prevent. Its variables, promises and timers stay. */
async function terminateExecution(): Promise<void> {
  const session = new Session();
  session.connectToMainThread();
  try {
    await session.post("Runtime.terminateExecution");
  } finally {
    session.disconnect();
  }
}
