import { KindlabError } from "../core/errors/kindlab-error.js";
import { host } from "../host/index.js";

/** An error as the terminal shows it: its message alone, unless KINDLAB_DEBUG asks for the stack. */
export function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (host.process.variable("KINDLAB_DEBUG") && error.stack) return error.stack;
  return error instanceof KindlabError ? error.detail : error.message;
}
