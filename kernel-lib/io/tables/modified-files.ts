import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { TIMESTAMP } from "../../core/plan/data-type.js";
import { evaluateOnTexts, type FileSession, tryCast } from "../build-plan.js";
import type { InputFile } from "../files/input-file.js";
import type { Options } from "../options.js";

/** The files that the options `modifiedAfter` and `modifiedBefore` let through. */
export async function filterByModification(
  session: FileSession,
  files: InputFile[],
  options: Options,
  hasSchema: boolean,
): Promise<InputFile[]> {
  const after = (await timeOf(session, options, "modifiedAfter")) ?? Number.NEGATIVE_INFINITY;
  const before = (await timeOf(session, options, "modifiedBefore")) ?? Number.POSITIVE_INFINITY;
  const kept = files.filter(({ modified }) => modified.getTime() > after && modified.getTime() < before);
  if (kept.length > 0 || files.length === 0 || hasSchema) return kept;
  throw new KindlabError(
    "UNABLE_TO_INFER_SCHEMA",
    "No file was changed between modifiedAfter and modifiedBefore. Give a schema, to get a table with no rows.",
  );
}

async function timeOf(session: FileSession, options: Options, name: string): Promise<number | undefined> {
  const value = options.text(name);
  if (value === undefined) return undefined;
  const timeZone = options.text("timeZone") ?? session.settings.timeZone;
  const zoned = { ...session, settings: { ...session.settings, timeZone } };
  const [[time]] = await evaluateOnTexts(zoned, [value], (text) => [tryCast(text, TIMESTAMP)]);
  if (time instanceof Date) return time.getTime();
  throw invalidArgument(`The option ${name} is a time such as 2024-03-01T09:30:00, not '${value}'.`);
}
