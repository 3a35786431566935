import { once } from "node:events";
import { availableParallelism } from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import type { Thread, Threads } from "../host.js";

export const nodeThreads: Threads = {
  available: availableParallelism,
  start,
  serve(answer) {
    parentPort?.on("message", (request) => parentPort?.postMessage(answer(request)));
  },
};

function start(module: URL): Thread {
  // The parent's flags, such as --input-type, may not suit a worker.
  const worker = new Worker(module, { execArgv: [] });
  worker.unref();
  return {
    async ask(request, signal) {
      worker.ref();
      try {
        worker.postMessage(request);
        const [answer] = await once(worker, "message", { signal });
        return answer;
      } finally {
        worker.unref();
      }
    },
    stop: () => void worker.terminate(),
  };
}
