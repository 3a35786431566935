import type { StructType } from "../../../core/plan/data-type.js";
import type { Plan } from "../../../core/plan/plan.js";
import { host } from "../../../host/index.js";
import { filter } from "../../../query/analysis/filter-and-sort.js";
import { literalSyntax } from "../../../query/analysis/literals.js";
import { call } from "../../../query/analysis/syntax.js";
import type { FileSession } from "../../build-plan.js";
import { columnOf } from "../../build-plan.js";
import type { InputFile } from "../../files/input-file.js";
import { fetched } from "../../files/input-file.js";
import { FORMAT_NAMES, FORMATS, type FormatName } from "../../formats/formats.js";
import { firstBytes, readText } from "../../formats/text-files/read-text.js";
import { FINDS_HEADER, IS_AUTO, Options } from "../../options.js";
import { type ReadingRules, readFiles } from "../read-files.js";
import { tidyColumns } from "./tidy-columns.js";

/** A name's ending, before any that compression adds. */
const ENDING = /\.(\w+?)(?:\.(?:gz|bz2|zstd?|deflate))?$/i;

/** A file's format, from its first bytes, and where those do not tell, from its name. */
async function formatOf(file: InputFile, options: Options): Promise<FormatName> {
  const start = host.bytes.toText(firstBytes(file), "hex");
  const signed = FORMAT_NAMES.find((name) => {
    const signature = FORMATS[name].auto?.signature;
    return signature !== undefined && start.startsWith(signature);
  });
  if (signed) return signed;
  const ending = ENDING.exec(file.name)?.[1].toLowerCase() ?? "";
  const named = FORMAT_NAMES.find((name) => FORMATS[name].auto?.endings?.includes(ending));
  if (named) return named;
  for await (const text of readText(file, options.text("encoding", "charset"))) {
    return /^\s*(\{|\[\s*\{)/.test(text) ? "json" : "csv";
  }
  return "csv";
}

/** As `readFiles`, with the format, the header and each column's type worked out as a person would. */
export async function readAuto(
  session: FileSession,
  files: readonly InputFile[],
  schema: StructType | undefined,
  given: Options,
  rules: ReadingRules,
): Promise<Plan> {
  const here: InputFile[] = [];
  for (const file of files) here.push(await fetched(file));
  const format = here.length ? await formatOf(here[0], given) : "csv";
  const options = new Options().with({
    header: true,
    inferSchema: true,
    ...given.forCluster(),
    [IS_AUTO]: true,
    [FINDS_HEADER]: given.text("header") === undefined,
  });
  const read = await readFiles(session, format, here, schema, options, rules);
  const { auto } = FORMATS[format];
  if (!auto?.convertsText || schema || !options.flag("inferSchema")) return read;

  const rows = auto.dropsEmptyRows ? withoutEmptyRows(read, session) : read;
  return tidyColumns(session, rows, { fileName: host.paths.basename(files[0].name), format, options });
}

/** A row of nothing but separators is a spreadsheet's empty line. */
function withoutEmptyRows(plan: Plan, { settings }: FileSession): Plan {
  const values = plan.output.slice(0, -1).map(columnOf);
  if (values.length < 2) return plan;
  const marks = values.map((value) => call("case", call("isnotnull", value), literalSyntax(true)));
  return filter(plan, call("isnotnull", call("coalesce", ...marks)), settings);
}
