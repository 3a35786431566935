import { hostname, userInfo } from "node:os";
import { getHeapStatistics } from "node:v8";
import type { Process } from "../host.js";

/** The part of V8's limit that is for new objects, and cannot hold what is kept. */
const YOUNG_BYTES = (Number.parseInt(process.versions.node, 10) >= 24 ? 192 : 48) * 2 ** 20;

const UNCAUGHT_EVENTS = ["uncaughtException", "unhandledRejection"];

export const nodeProcess: Process = {
  id: process.pid,
  isWindows: process.platform === "win32",
  variable: (name) => process.env[name],
  setVariable(name, value) {
    process.env[name] = value;
  },
  machineName: hostname,
  userName() {
    try {
      return userInfo().username;
    } catch {
      // A container's user may have no name.
      return process.env.USER ?? "kindlab";
    }
  },
  isRunning(id) {
    try {
      return process.kill(id, 0);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "EPERM";
    }
  },
  heap() {
    const { used_heap_size: used, heap_size_limit: whole } = getHeapStatistics();
    return { used, limit: Math.max(whole - YOUNG_BYTES, whole / 3) };
  },
  onIdle: (callback) => void process.on("beforeExit", callback),
  onExit: (callback) => void process.once("exit", callback),
  async keepingErrorHandlers(work) {
    const emitter: NodeJS.EventEmitter = process;
    const before = UNCAUGHT_EVENTS.flatMap((event) => emitter.listeners(event));
    await work();
    for (const event of UNCAUGHT_EVENTS) {
      const added = emitter.listeners(event).filter((listener) => !before.includes(listener));
      for (const listener of added) emitter.off(event, listener as () => void);
    }
  },
};
