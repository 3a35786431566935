import type { Notebook, Output } from "../notebook/notebook.js";
import type { KernelInfoReply } from "../protocol/content.js";
import type { KernelClient } from "../protocol/kernel-client.js";

/** How a person finds a cell. */
export interface CellPlace {
  id: string;
  /** Its position from 1, among cells of every kind, as JupyterLab's status bar counts. */
  number: number;
  total: number;
  firstLine: string;
}

export interface Failure {
  /** The cell's own error, a kernel that died or never started, or a time limit or signal. */
  kind: "cell" | "kernel" | "stopped";
  message: string;
  cell?: CellPlace;
}

export interface RunResult {
  /** The notebook with the outputs of this run, and no others. */
  notebook: Notebook;
  failure?: Failure;
  seconds: number;
}

/** How far a long step inside a cell has come. */
export interface Progress {
  label: string;
  done: number;
  total?: number;
}

export interface RunObserver {
  cellStarted(cell: CellPlace): void;
  progressed(progress: Progress): void;
  cellEnded(cell: CellPlace, outputs: Output[], failure?: Failure): void;
}

export type Executor = Pick<KernelClient, "execute">;

/** A kernel that is ready for cells, on this machine or on a server. */
export interface RunnableKernel {
  client: Executor;
  info: KernelInfoReply;
  /** Resolves if the kernel dies, with what is known of the cause. */
  died: Promise<string>;
}

export interface Session {
  connect(): Promise<RunnableKernel>;
  stop(): Promise<void>;
}
