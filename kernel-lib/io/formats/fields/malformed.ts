import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { DataType } from "../../../core/plan/data-type.js";
import { limit } from "../../../core/plan/nodes.js";
import type { Plan } from "../../../core/plan/plan.js";
import { filter } from "../../../query/analysis/filter-and-sort.js";
import { literalSyntax } from "../../../query/analysis/literals.js";
import { call, type Syntax } from "../../../query/analysis/syntax.js";
import { notify } from "../../../runtime/display/notice.js";
import { columnOf, type FileSession, fetchRows, text } from "../../build-plan.js";
import type { InputFile } from "../../files/input-file.js";
import type { Options } from "../../options.js";

const MAX_LISTED = 3;
const MAX_REASON_LENGTH = 200;

export function corruptRecordColumn(options: Options): string {
  return options.text("columnNameOfCorruptRecord") ?? "_corrupt_record";
}

export function modeOf(options: Options): "permissive" | "dropmalformed" | "failfast" {
  return options.choice("mode", ["permissive", "dropmalformed", "failfast"]);
}

/**
 * Applies the `mode` option to a file's rows, and reports each malformed one: it is never changed or dropped in
 * silence. `fault` says what is wrong with a row, or is null.
 */
export async function handleMalformed(
  session: FileSession,
  file: InputFile,
  plan: Plan,
  { line, fault }: { line: Syntax; fault: Syntax },
  options: Options,
): Promise<Plan> {
  const mode = modeOf(options);
  const malformed = filter(plan, call("isnotnull", fault), session.settings);
  const [[count]] = await fetchRows(session, malformed, [call("count", literalSyntax(1))]);
  if (count === 0) return plan;

  const first = await fetchRows(session, limit(malformed, MAX_LISTED), [line, fault]);
  const places = first
    .map(([number, reason]) => `\n  Line ${number}: ${String(reason).slice(0, MAX_REASON_LENGTH)}.`)
    .join("");
  const summary = `${file.name} has ${count} malformed row${count === 1 ? "" : "s"}.${places}`;
  if (mode === "failfast") {
    throw new KindlabError(
      "MALFORMED_RECORD_IN_PARSING",
      `${summary}\nMend the file, or read it with { mode: "PERMISSIVE" }.`,
    );
  }
  const outcome =
    mode === "dropmalformed"
      ? "Such rows were left out."
      : 'Such rows are kept, with null for what could not be read. { mode: "DROPMALFORMED" } leaves them out.';
  notify({ level: "hint", message: `${summary}\n${outcome}` });
  return mode === "dropmalformed" ? filter(plan, call("isnull", fault), session.settings) : plan;
}

/** A snapshot's last column: each row's position in its file. */
export const positionOf = (plan: Plan): Syntax => columnOf(plan.output[plan.output.length - 1]);

/** The fault of a row in which a column's text is not of its type. It is null where `misfit` is. */
export function misfitReason(name: string, misfit: Syntax, type: DataType): Syntax {
  return call("concat", text(`\`${name}\` is '`), misfit, text(`', which is not ${type.sql}`));
}
