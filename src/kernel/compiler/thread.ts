import { type MessagePort, workerData } from "node:worker_threads";
import { serve } from "../rpc.js";
import { CellCompiler } from "./cell-compiler.js";

export interface CompilerThreadData {
  /** The notebook's folder. */
  folder: string;
  /** Where the compiler's own compiled code, and the cells that it has passed, are kept. */
  codeCache: string;
  cells: MessagePort;
  imports: MessagePort;
  requires: MessagePort;
}

const { folder, codeCache, cells, imports, requires }: CompilerThreadData = workerData;
const compiler = new CellCompiler(folder, codeCache);
for (const port of [cells, imports, requires]) serve(port, compiler);
compiler.warmUpWhenIdle();
