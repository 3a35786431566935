import { KindlabError } from "../../errors/kindlab-error.js";

const MARK = /kindlab-failure-(\d+):([\s\S]*)/;
const MAX_QUOTED = 200;

/** The errors that one statement can raise. SQL carries only their number and the value at fault. */
export class Failures {
  readonly #errors: ((value: string) => unknown)[] = [];

  /** SQL that ends the statement with this error. */
  raise(error: (value: string) => KindlabError, value = "''"): string {
    const mark = `kindlab-failure-${this.#errors.push(error) - 1}:`;
    return `error(concat('${mark}', replace(left(CAST(${value} AS VARCHAR), ${MAX_QUOTED}), chr(0), ' ')))`;
  }

  /** What the user should see for an error from DuckDB. Its SQL never shows. */
  explain(error: unknown): unknown {
    if (error instanceof KindlabError || !(error instanceof Error)) return error;
    const mark = MARK.exec(error.message);
    const known = mark && this.#errors[Number(mark[1])];
    return known ? known(mark[2]) : translate(error);
  }
}

function translate(error: Error): KindlabError {
  const [, kind = "", reason = error.message] = /(?:^|: )([\w ]+) Error: (.*)/.exec(error.message) ?? [];
  const failure = (condition: string, detail: string): KindlabError => {
    const translated = new KindlabError(condition, detail);
    // Kept for whoever debugs it, but out of what Node prints.
    return Object.defineProperty(translated, "engineMessage", { value: error.message });
  };
  if (kind === "INTERRUPT") return failure("INTERRUPTED", "The query was interrupted.");
  if (kind === "Out of Memory") {
    return failure(
      "UNABLE_TO_ACQUIRE_MEMORY",
      "The query ran out of memory. Filter or select less before joining or collecting.",
    );
  }
  if (reason.startsWith("More than one row returned by a subquery")) {
    return failure(
      "SCALAR_SUBQUERY_TOO_MANY_ROWS",
      "A subquery that stands for one value gave several rows.\nAggregate them, add LIMIT 1, or compare with IN.",
    );
  }
  const missing = /No files found that match the pattern "(.*)"/.exec(reason);
  if (missing) {
    return failure(
      "FAILED_READ_FILE.FILE_NOT_EXIST",
      `${missing[1]} was moved or replaced after it was read. Read it again.`,
    );
  }
  if (/CSV (Error|Parser)/.test(error.message))
    return failure("MALFORMED_CSV_RECORD", "The file's records are irregular.");
  if (/overflow|out of range|could not cast value|failed to cast decimal/i.test(reason)) {
    const operands = /\(([-\d.]+ [-+*/] [-\d.]+)\)/.exec(reason)?.[1];
    return failure(
      /DECIMAL/i.test(reason) ? "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION" : "ARITHMETIC_OVERFLOW",
      `${operands ?? "A result"} is too large for its type.\nCast to a wider one first, such as "bigint" or "double".`,
    );
  }
  if (/expression depth|memory exhausted/i.test(error.message)) {
    return failure(
      "FAILED_TO_PARSE_TOO_COMPLEX",
      "The query is nested too deeply. Call cache() on a DataFrame along the way.",
    );
  }
  return failure("ENGINE_ERROR", `The query failed: ${reason.split("\n")[0]}`);
}
