import { host } from "../../../kernel-lib/host/index.js";

const POLL_MILLISECONDS = 500;

/** Calls `onDeath` when the process that asked to be watched, through JPY_PARENT_PID, is gone. */
export function watchParent(onDeath: () => void): void {
  const given = Number(process.env.JPY_PARENT_PID);
  if (!(given > 0)) return;
  // On Windows, Jupyter passes a handle in place of an id.
  const parent = process.platform === "win32" ? process.ppid : given;
  const wasChild = process.ppid === parent;
  const timer = setInterval(() => {
    // A dead parent that nobody has waited for still exists, but its children have moved on.
    if (host.process.isRunning(parent) && (!wasChild || process.ppid === parent)) return;
    clearInterval(timer);
    onDeath();
  }, POLL_MILLISECONDS);
}
