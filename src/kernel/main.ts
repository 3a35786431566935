import module from "node:module";
import { MessageChannel, type MessagePort, Worker, type WorkerOptions } from "node:worker_threads";
import { cacheFolder } from "../../kernel-lib/runtime/cache-folder.js";
import { readConnectionFile } from "../protocol/connection.js";
import { waitAtExit } from "./close-before-exit.js";
import type { CompilerThreadData } from "./compiler/thread.js";
import type { ServerThreadData } from "./server/thread.js";

// Cells take over process.stderr, and a kernel that cannot go on has no way to reach the notebook.
const writeToTerminal = process.stderr.write.bind(process.stderr);

function fail(error: unknown): never {
  writeToTerminal(`kindlab kernel: ${error instanceof Error ? error.message : error}\n`);
  process.exit(1);
}

function startThread(path: string, workerData: object, options: WorkerOptions = {}): void {
  const transferList = Object.values(workerData).filter((value): value is MessagePort => value.postMessage);
  new Worker(new URL(path, import.meta.url), { workerData, transferList, ...options })
    .on("error", fail)
    .on("message", fail);
}

async function start(connectionFile: string | undefined): Promise<void> {
  if (!connectionFile) throw new Error("give the path of a Jupyter connection file.");
  const connection = readConnectionFile(connectionFile);
  const folder = process.cwd();
  const compiler = new MessageChannel();
  const runner = new MessageChannel();
  const output = new MessageChannel();
  const imports = new MessageChannel();
  const requires = new MessageChannel();
  const exit = new MessageChannel();

  // The compiler is the slowest to start, so it goes first. It recurses through chains of cells, and allocates fast.
  startThread(
    "./compiler/thread.js",
    {
      folder,
      codeCache: cacheFolder("code"),
      cells: compiler.port1,
      imports: imports.port1,
      requires: requires.port1,
    } satisfies CompilerThreadData,
    { resourceLimits: { stackSizeMb: 64, maxYoungGenerationSizeMb: 96 } },
  );
  startThread("./server/thread.js", {
    connection,
    compiler: compiler.port2,
    runner: runner.port1,
    output: output.port1,
    exit: exit.port1,
  } satisfies ServerThreadData);
  waitAtExit(exit.port2);

  (module as { enableCompileCache?(): void }).enableCompileCache?.();
  const { startRuntime } = await import("./runtime/start-runtime.js");
  startRuntime(folder, {
    runner: runner.port2,
    output: output.port2,
    imports: imports.port2,
    requires: requires.port2,
  });
}

start(process.argv[2]).catch(fail);
