import type { Frame } from "../frame.js";

export function cache(frame: Frame): Frame {
  frame.sparkSession.engine.cache(frame.plan);
  return frame;
}

export function uncache({ sparkSession, plan }: Frame): void {
  sparkSession.engine.uncache(plan);
}

export function isCached({ sparkSession, plan }: Frame): boolean {
  return sparkSession.engine.isCached(plan);
}
