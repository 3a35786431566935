import { stripVTControlCharacters } from "node:util";
import type { ErrorContent } from "../protocol/content.js";

/** An error's full text, colours included. Kernels differ in whether the traceback repeats the message. */
export function errorLines({ ename, evalue, traceback }: ErrorContent): string {
  const trace = traceback.join("\n");
  if (trace && stripVTControlCharacters(trace).includes(stripVTControlCharacters(evalue).split("\n")[0])) return trace;
  return [[ename, evalue].filter(Boolean).join(": "), trace].filter(Boolean).join("\n");
}
