import type { MessagePort } from "node:worker_threads";
import { Remote, serve } from "../rpc.js";
import type { OutputService } from "../server/thread.js";
import { captureOutput } from "./capture-output.js";
import { CellRunner } from "./cell-runner.js";
import { installGuards } from "./guards.js";
import { ModuleLoader } from "./module-loader.js";

/** Unless a cell asks for it sooner, the library loads once the start is over, so as not to slow it. */
const PRELOAD_MILLISECONDS = 1000;

/** Makes this thread the one on which cells run. */
export function startRuntime(
  folder: string,
  ports: Record<"runner" | "output" | "imports" | "requires", MessagePort>,
): void {
  const output = new Remote<OutputService>(ports.output);
  const runner = new CellRunner(new ModuleLoader(folder, ports), output);
  captureOutput(output, runner);
  installGuards(() => runner.runs);
  // A stack must be long enough to reach from deep in the library back to the cell.
  Error.stackTraceLimit = 100;
  process.on("uncaughtException", (error) => runner.reportStray("Uncaught", error));
  process.on("unhandledRejection", (reason) => runner.reportStray("Uncaught (in promise)", reason));
  process.on("SIGINT", () => runner.interrupt());
  setTimeout(() => runner.preload(), PRELOAD_MILLISECONDS).unref();
  serve(ports.runner, runner);
}
