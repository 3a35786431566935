import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";

/** A mistake on the command line, as against a failure of the work: the process exits with 2. */
export class UsageError extends KindlabError {
  constructor(detail: string) {
    super("WRONG_USE", detail);
  }
}

/** A flag's value as a number, or `undefined` if it was not given. */
export function wholeNumber(flag: string, text: string | undefined, min: number, max: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UsageError(`${flag} needs a whole number from ${min} to ${max}, and was given "${text}".`);
}
