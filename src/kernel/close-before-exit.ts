import { setImmediate } from "node:timers/promises";
import type { MessagePort } from "node:worker_threads";

// ZeroMQ aborts the process if its thread is torn down while a socket is waiting, so every exit closes them first.

const WAIT_MILLISECONDS = 1000;

/** On the main thread: holds up the exit until the thread at the other end of `port` has closed its sockets. */
export function waitAtExit(port: MessagePort): void {
  process.on("exit", () => {
    const closed = new Int32Array(new SharedArrayBuffer(4));
    port.postMessage(closed);
    Atomics.wait(closed, 0, 0, WAIT_MILLISECONDS);
  });
}

/** On the sockets' thread: runs `close` when the process is about to exit. */
export function closeAtExit(port: MessagePort, close: () => Promise<void>): void {
  port.once("message", async (closed: Int32Array) => {
    await close();
    // A closed socket settles its last receive on the next turn.
    await setImmediate();
    Atomics.store(closed, 0, 1);
    Atomics.notify(closed, 0);
  });
}
