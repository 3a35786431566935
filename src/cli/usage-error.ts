import { KindlabError } from "../../kernel-lib/errors/kindlab-error.js";

/** A mistake on the command line, as against a failure of the work: the process exits with 2. */
export class UsageError extends KindlabError {
  constructor(detail: string) {
    super("WRONG_USE", detail);
  }
}
