import type { FrontEnd } from "../../host/front-end.js";
import { host } from "../../host/index.js";

/** A global, so that a kernel shows the output of whichever copy of the library a cell imports. */
const FRONT_END: unique symbol = Symbol.for("kindlab.host");

const globals = globalThis as { [FRONT_END]?: FrontEnd };

/** Sends all output to `frontEnd`, or with `undefined` back to the one that the host finds. */
export function setFrontEnd(frontEnd: FrontEnd | undefined): void {
  globals[FRONT_END] = frontEnd;
}

export function currentFrontEnd(): FrontEnd {
  globals[FRONT_END] ??= host.findFrontEnd();
  return globals[FRONT_END];
}
