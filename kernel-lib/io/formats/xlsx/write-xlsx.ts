import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { Plan } from "../../../core/plan/plan.js";
import { select } from "../../../query/analysis/select.js";
import { notify } from "../../../runtime/display/notice.js";
import type { FileSession } from "../../build-plan.js";
import type { Options } from "../../options.js";
import { MAX_COLUMNS } from "./limits.js";
import { packageParts, SHEET_PART, STRINGS_PART } from "./package-parts.js";
import { exactValueOf } from "./stored-cells.js";
import { SheetWriter } from "./write-sheet.js";
import { writeZip } from "./write-zip.js";
import { encodeXstring } from "./xml-text.js";

const SHEET_NAME = /^(?!')[^[\]/\\:*?\p{Cc}]+(?<!')$/u;
const MAX_NAME_LENGTH = 31;

/** Writes a workbook of one sheet. A value that no number or date cell holds exactly goes as text, with a hint. */
export async function writeXlsx(session: FileSession, plan: Plan, path: string, options: Options): Promise<void> {
  const { engine, settings } = session;
  const sheetName = options.text("sheet") ?? "Sheet1";
  if (!SHEET_NAME.test(sheetName) || sheetName.length > MAX_NAME_LENGTH) {
    throw invalidArgument(
      `A sheet's name has 1 to ${MAX_NAME_LENGTH} characters, none of []/\\:*?, and no ' at either end, unlike '${sheetName}'.`,
    );
  }
  if (plan.output.length > MAX_COLUMNS) {
    throw invalidArgument(`A sheet holds ${MAX_COLUMNS} columns, and there are more. Write CSV or Parquet instead.`);
  }

  const values = plan.output.map((column) => exactValueOf(column, settings.timeZone));
  const writer = new SheetWriter(plan.output, options.flag("header", true));
  await writeZip(path, [
    ...packageParts(sheetName),
    [SHEET_PART, writer.sheetXml(engine.run(select(plan, values, settings)))],
    [STRINGS_PART, writer.stringsXml()],
  ]);
  tellOfText(writer);
  tellOfSpelling(writer);
}

function tellOfSpelling({ firstSpelt }: SheetWriter): void {
  if (!firstSpelt) return;
  const spelling = encodeXstring(firstSpelt.character);
  notify({
    level: "hint",
    message: `Column \`${firstSpelt.column}\` holds the character U+${spelling.slice(2, -1)}, which a workbook spells ${spelling}. Excel and kindlab read it back, but some programs show that spelling.`,
  });
}

function tellOfText({ writtenAsText }: SheetWriter): void {
  if (writtenAsText.size === 0) return;
  const examples = [...writtenAsText].map(([column, value]) => `${value} in \`${column}\``);
  notify({
    level: "hint",
    message: `Values that no number or date cell holds exactly were written as text, such as ${examples.join(", ")}. Give the schema to read them back.`,
  });
}
