import { type MessagePort, workerData } from "node:worker_threads";
import { serve } from "../rpc.js";
import { CellCompiler } from "./cell-compiler.js";

export interface CompilerThreadData {
  /** The notebook's folder. */
  folder: string;
  /** Where the compiler's own compiled code is kept. */
  codeCache: string;
  cells: MessagePort;
  imports: MessagePort;
  requires: MessagePort;
}

const { folder, cells, imports, requires }: CompilerThreadData = workerData;
const compiler = new CellCompiler(folder);
for (const port of [cells, imports, requires]) serve(port, compiler);
compiler.warmUpWhenIdle();
