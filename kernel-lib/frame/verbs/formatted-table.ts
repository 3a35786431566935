import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { isNumeric } from "../../core/plan/type-traits.js";
import { type ColumnFormat, type ColumnOptions, columnFormat } from "../../runtime/display/column-format.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { htmlTable } from "../../runtime/display/html-table.js";
import type { MimeBundle } from "../../runtime/display/mime.js";
import { readableColumns } from "../../runtime/display/readable-columns.js";
import { type Preview, textTable } from "../../runtime/display/text-table.js";
import type { Frame } from "../frame.js";
import { attributeOf } from "./find-column.js";
import { previewOf } from "./show.js";
import { summarisedBy } from "./summarize.js";

export interface TableLook {
  /** One for each of the frame's columns. */
  readonly formats: readonly ColumnFormat[];
  readonly rows: number;
}

/** A format for each of the frame's columns. A name or an option that is wrong fails here. */
export function formatsOf(frame: Frame, columns: Record<string, ColumnOptions>, locale?: string): ColumnFormat[] {
  const given = new Map<number, ColumnFormat>();
  for (const [name, options] of Object.entries(columns)) {
    const attribute = attributeOf(frame, name);
    const format = columnFormat(name, options);
    checkFits(format, attribute);
    given.set(attribute.id, format);
  }
  return frame.plan.output.map(({ id }) => ({ ...given.get(id), locale: given.get(id)?.locale ?? locale }));
}

function checkFits({ format = "plain", digits }: ColumnFormat, attribute: Attribute): void {
  const needsNumbers = format !== "plain" || digits !== undefined;
  if (!needsNumbers || isNumeric(attribute.type) || summarisedBy(attribute)) return;
  const { name, type } = attribute;
  const wayOut =
    type.kind === "string" ? `Cast it first: F.col(${JSON.stringify(name)}).cast("double")` : "Give it only a label.";
  throw invalidArgument(`Column \`${name}\` is of type ${type.sql}, so it takes no format of numbers.\n${wayOut}`);
}

export function withFormats(preview: Preview, formats: readonly ColumnFormat[]): Preview {
  const columns = preview.columns.map((column, i) => ({ ...column, format: formats[i] }));
  return { ...preview, columns, hidesTypes: true };
}

/** A notebook saves the values in full as its text, for `kindlab verify`. A terminal has only the text to read. */
export async function formattedBundle(
  frame: Frame,
  { formats, rows }: TableLook,
  fetch: typeof previewOf = previewOf,
): Promise<MimeBundle> {
  const preview = withFormats(await fetch(frame, rows), formats);
  const text = currentFrontEnd().isNotebook ? textTable(preview, 0, false) : readableText(preview);
  return { "text/plain": text, "text/html": htmlTable(preview, 0) };
}

function readableText(preview: Preview): string {
  const readable = readableColumns(preview);
  const columns = preview.columns.map((column, i) => ({ ...column, name: readable[i].label }));
  const rows = preview.rows.map((_, row) => readable.map(({ cells }) => cells[row]));
  return textTable({ ...preview, columns, rows }, Number.POSITIVE_INFINITY, false);
}
