/** A global, so that a kernel interrupts whichever copy of the library a cell imports. */
const LISTENERS: unique symbol = Symbol.for("kindlab.interrupt");

const globals = globalThis as { [LISTENERS]?: Set<() => void> };

function listeners(): Set<() => void> {
  globals[LISTENERS] ??= new Set();
  return globals[LISTENERS];
}

/** Calls `listener` each time the user interrupts, until the returned function is called. */
export function onInterrupt(listener: () => void): () => void {
  listeners().add(listener);
  return () => void listeners().delete(listener);
}

/** Tells all running work to stop. */
export function interrupt(): void {
  for (const listener of [...listeners()]) {
    try {
      listener();
    } catch {
      // Work that cannot be cancelled must not keep the rest running.
    }
  }
}
