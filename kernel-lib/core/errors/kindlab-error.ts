/**
 * A failure that the user can mend. Its message names the cause and the way out, and `condition` holds Spark's error
 * class wherever Spark has one.
 *
 * @example
 * try {
 *   df.select("Stroe");
 * } catch (error) {
 *   if (error instanceof KindlabError) console.log(error.condition); // UNRESOLVED_COLUMN.WITH_SUGGESTION
 * }
 */
export class KindlabError extends Error {
  override readonly name: string = "KindlabError";
  readonly condition: string;
  /** The message without its leading `[CONDITION]`. */
  readonly detail: string;

  constructor(condition: string, detail: string, options?: { cause?: unknown }) {
    super(`[${condition}] ${detail}`, options);
    this.condition = condition;
    this.detail = detail;
    Object.defineProperty(this, "detail", { enumerable: false });
  }

  /** The error class, as PySpark's exceptions give it. */
  getCondition(): string {
    return this.condition;
  }
}

/** The error for something that Spark has and kindlab lacks: it is refused by name, never approximated. */
export function unsupported(what: string, wayOut = ""): KindlabError {
  return new KindlabError("UNSUPPORTED_FEATURE", `${what} is not supported.${wayOut && `\n${wayOut}`}`);
}

/** The error for an argument of the wrong kind or out of range. */
export function invalidArgument(detail: string): KindlabError {
  return new KindlabError("INVALID_ARGUMENT", detail);
}
