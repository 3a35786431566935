import timers from "node:timers/promises";
import type { Timers } from "../host.js";

export const nodeTimers: Timers = {
  sleep: (milliseconds, signal) => timers.setTimeout(milliseconds, undefined, { signal }),
  yieldToEvents: () => timers.setImmediate(),
  after(milliseconds, callback) {
    const timer = setTimeout(callback, milliseconds).unref();
    return () => clearTimeout(timer);
  },
  every(milliseconds, callback) {
    const timer = setInterval(callback, milliseconds).unref();
    return () => clearInterval(timer);
  },
};
