import { writeSync } from "node:fs";
import { MEMORY_LIMIT_VARIABLE } from "../memory-limit.js";

const POLL_MILLISECONDS = 50;

/** Ends the kernel once it holds more than its limit. It watches the whole process, since the engine's memory is not V8's. */
export function watchMemory(): void {
  const megabytes = Number(process.env[MEMORY_LIMIT_VARIABLE]);
  if (!(megabytes > 0)) return;
  setInterval(() => {
    if (process.memoryUsage.rss() <= megabytes * 2 ** 20) return;
    writeSync(2, `It went past the memory limit of ${megabytes} MB.\n`);
    process.kill(process.pid, "SIGKILL");
  }, POLL_MILLISECONDS).unref();
}
