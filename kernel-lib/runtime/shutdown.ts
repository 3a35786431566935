import { host } from "../host/index.js";

/** A global, so that a kernel reaches whichever copy of the library a cell imports. */
const LISTENERS: unique symbol = Symbol.for("kindlab.shutdown");

const globals = globalThis as { [LISTENERS]?: Set<() => Promise<void>> };

/** Runs `listener` once, when the script or the kernel is about to end, unless the returned function is called first. */
export function onShutdown(listener: () => Promise<void>): () => void {
  if (!globals[LISTENERS]) host.process.onIdle(shutDown);
  const listeners = globals[LISTENERS] ?? new Set();
  globals[LISTENERS] = listeners.add(listener);
  return () => void listeners.delete(listener);
}

export async function shutDown(): Promise<void> {
  const listeners = [...(globals[LISTENERS] ?? [])];
  globals[LISTENERS]?.clear();
  await Promise.allSettled(listeners.map((listener) => listener()));
}
