import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { duplicatedKey } from "../../query/functions/sql-forms/map-sql.js";
import { scratchError } from "../../runtime/scratch.js";

/** How an error that `raise` wrote shows in DuckDB's message: its number, and the value at fault. */
const MARK = /kindlab-failure-(\d+):([\s\S]*)/;
const MAX_VALUE_LENGTH = 200;

/** The errors that one statement can raise. SQL carries only their number and the value at fault. */
export class Failures {
  readonly #errors: ((value: string) => unknown)[] = [];

  /** SQL that ends the statement with this error. */
  raise(error: (value: string) => KindlabError, value = "''"): string {
    const mark = `kindlab-failure-${this.#errors.length}:`;
    this.#errors.push(error);
    return `error(concat('${mark}', replace(left(CAST(${value} AS VARCHAR), ${MAX_VALUE_LENGTH}), chr(0), ' ')))`;
  }

  /** What the user should see for an error from DuckDB. Its SQL never shows. */
  explain(error: unknown): unknown {
    if (error instanceof KindlabError || !(error instanceof Error)) return error;
    const mark = MARK.exec(error.message);
    const known = mark && this.#errors[Number(mark[1])];
    return known ? known(mark[2]) : translate(error);
  }
}

/** The system's code for why DuckDB could not spill to its temporary folder, if that is what the message says. */
function spillFaultIn(message: string): string | undefined {
  if (message.includes("failed to offload data block")) return "ENOSPC";
  if (!/kindlab-scratch-[^"]*spill|duckdb_temp_/.test(message)) return undefined;
  if (/No space left|not enough space/i.test(message)) return "ENOSPC";
  return /Read-only file system/.test(message) ? "EROFS" : undefined;
}

/** One of DuckDB's own errors, under Spark's error class. */
function translate(error: Error): KindlabError {
  const [, kind = "", reason = error.message] = /(?:^|: )([\w ]+) Error: (.*)/.exec(error.message) ?? [];
  const failure = (condition: string, detail: string): KindlabError => {
    const translated = new KindlabError(condition, detail);
    // Kept for whoever debugs it, but out of what Node prints.
    return Object.defineProperty(translated, "engineMessage", { value: error.message });
  };
  if (kind === "INTERRUPT") return failure("INTERRUPTED", "The query was interrupted.");
  const spillFault = spillFaultIn(error.message);
  if (spillFault) return scratchError({ code: spillFault }) as KindlabError;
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
  if (reason.startsWith("Failure in decode")) {
    return unsupported(
      "A string of bytes that are not UTF-8",
      "Keep the value as binary, or make text of it with hex, base64 or decode(value, 'ISO-8859-1').",
    );
  }
  // Our own test for duplicate keys misses arrays or structs that hold NaN, which DuckDB then finds.
  if (reason.startsWith("Map keys must be unique")) return duplicatedKey("one comes twice");
  const missing = /No files found that match the pattern "(.*)"/.exec(reason);
  if (missing) {
    return failure(
      "FAILED_READ_FILE.FILE_NOT_EXIST",
      `${missing[1]} was moved or replaced after it was read. Read it again.`,
    );
  }
  const notUtf8 = /Invalid string encoding found in Parquet file "(.*?)"/.exec(reason);
  if (notUtf8) {
    return failure(
      "FAILED_READ_FILE.NO_HINT",
      `${notUtf8[1]} holds text that is not UTF-8. Have it written as UTF-8, or as binary.`,
    );
  }
  if (/CSV (Error|Parser)/.test(error.message)) {
    return failure("MALFORMED_CSV_RECORD", "The file's records are irregular.");
  }
  if (/not in timestamp range|^Could not convert DATE|value -?\d+-\d\d-\d\d .*can't be cast/.test(reason)) {
    return failure(
      "DATETIME_OVERFLOW",
      "A time lies more than 290,000 years from now. Check the numbers that it is made of.",
    );
  }
  if (/overflow|out of range|could not cast value|failed to cast decimal/i.test(reason)) {
    const operands = /\(([-\d.]+ [-+*/] [-\d.]+)\)/.exec(reason)?.[1];
    const condition = /DECIMAL/i.test(reason) ? "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION" : "ARITHMETIC_OVERFLOW";
    return failure(
      condition,
      `${operands ?? "A result"} is too large for its type.\nCast to a wider one first, as in .cast("bigint") or .cast("double"). A whole JavaScript number, even 1000.0, is an int.`,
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
