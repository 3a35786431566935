import { KindlabError } from "./kindlab-error.js";

/** An error as the terminal shows it: its message alone, unless KINDLAB_DEBUG asks for the stack. */
export function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (process.env.KINDLAB_DEBUG && error.stack) return error.stack;
  return error instanceof KindlabError ? error.detail : error.message;
}
