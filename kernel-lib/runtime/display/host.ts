import { createRequire } from "node:module";
import type { MimeBundle } from "./mime.js";

export interface EmitOptions {
  /** Names the output, so that a later bundle can replace it. */
  id?: string;
  /** Replaces the output named `id` instead of adding one. */
  update?: boolean;
  /** Jupyter's output metadata, by MIME type. */
  metadata?: Record<string, unknown>;
}

/** A Jupyter comm: messages both ways between the library and a front end. */
export interface Comm {
  readonly id: string;
  send(data: object): void;
}

export interface CommOptions {
  readonly target: string;
  readonly data: object;
  readonly metadata: object;
  onMessage(data: Record<string, unknown>): void;
}

/** Whatever shows the library's output: a kernel or a terminal. */
export interface Host {
  readonly isNotebook: boolean;
  /** Whether `update` replaces an output. Where it cannot, updates are not sent. */
  readonly canUpdate: boolean;
  emit(bundle: MimeBundle, options?: EmitOptions): void;
  /** Whether somebody is waiting for a cell, so that a progress bar has a place. */
  isRunningCell?(): boolean;
  /** A number that changes each time that a cell is run. */
  cellRun?(): number;
  /** Keeps the running cell from ending before `work` has. */
  holdCell?(work: Promise<unknown>): void;
  clear?(wait: boolean): void;
  input?(prompt: string, password: boolean): Promise<string>;
  openComm?(options: CommOptions): Comm;
}

/** A global, so that a kernel hosts whichever copy of the library a cell imports. */
const HOST: unique symbol = Symbol.for("kindlab.host");

interface HostGlobals {
  [HOST]?: Host;
  Deno?: { jupyter: { broadcast(type: string, content: object): Promise<void> } };
}

const globals = globalThis as HostGlobals;

/** Sends all output to `host`, or with `undefined` back to the one that is detected. */
export function setHost(host: Host | undefined): void {
  globals[HOST] = host;
}

export function currentHost(): Host {
  globals[HOST] ??= denoHost() ?? tslabHost() ?? terminalHost;
  return globals[HOST];
}

const terminalHost: Host = {
  isNotebook: false,
  canUpdate: false,
  emit(bundle) {
    const text = bundle["text/plain"];
    if (typeof text === "string") console.log(text);
  },
};

function denoHost(): Host | undefined {
  let jupyter: NonNullable<HostGlobals["Deno"]>["jupyter"] | undefined;
  try {
    jupyter = globals.Deno?.jupyter;
  } catch {
    // Outside `deno jupyter` the getter throws.
  }
  if (!jupyter) return undefined;
  return {
    isNotebook: true,
    canUpdate: true,
    emit(data, { id, update, metadata = {} } = {}) {
      const transient = id ? { display_id: id } : {};
      void jupyter.broadcast(update ? "update_display_data" : "display_data", { data, metadata, transient });
    },
  };
}

interface TslabExecutor {
  lastWriteDisplayData?: (content: object, update: boolean) => void;
}

/** tslab's public `display.raw` sends one MIME type, so whole bundles go through the writer that it calls. */
function tslabHost(): Host | undefined {
  const loaded = createRequire(import.meta.url).cache;
  const path = Object.keys(loaded).find((file) => /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(file));
  const tslab: TslabExecutor | undefined = path ? loaded[path]?.exports : undefined;
  if (!tslab?.lastWriteDisplayData) return undefined;
  return {
    isNotebook: true,
    canUpdate: true,
    emit(data, { id, update = false, metadata = {} } = {}) {
      tslab.lastWriteDisplayData?.({ data, metadata, transient: id ? { display_id: id } : {} }, update);
    },
  };
}
