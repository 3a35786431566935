import { invalidArgument } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import type { DataType } from "../../core/plan/data-type.js";
import { reference } from "../../core/plan/expression.js";
import { limit } from "../../core/plan/nodes.js";
import { isFloating, isNumeric } from "../../core/plan/type-traits.js";
import { select } from "../../query/analysis/select.js";
import { call, resolved } from "../../query/analysis/syntax.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { htmlTable, htmlText } from "../../runtime/display/html-table.js";
import type { MimeBundle } from "../../runtime/display/mime.js";
import { type Preview, type PreviewColumn, textTable } from "../../runtime/display/text-table.js";
import { type Frame, withPlan } from "../frame.js";
import { collect } from "./actions.js";
import { summarisedBy } from "./summarize.js";

export interface ShowOptions {
  /** How many rows to show. 20 unless given. */
  n?: number;
  /** Whether to cut long values, or at how many characters. Text output cuts at 20. */
  truncate?: boolean | number;
  /** Prints each row as a list of its values. */
  vertical?: boolean;
}

const USUAL_ROWS = 20;
const SPARK_TRUNCATE = 20;
/** A page wraps text, so it has room for more. */
const HTML_TRUNCATE = 120;

export async function show(frame: Frame, options: ShowOptions): Promise<void> {
  currentFrontEnd().emit(await showBundle(frame, options));
}

/** Shows text whose layout must be kept. */
export function showText(text: string): void {
  currentFrontEnd().emit({ "text/plain": text, "text/html": htmlText(text) });
}

/** The first rows as text and as HTML. Only they, and one more to learn if there are others, leave the engine. */
export async function showBundle(
  frame: Frame,
  { n = USUAL_ROWS, truncate = true, vertical = false }: ShowOptions,
  fetch: typeof previewOf = previewOf,
): Promise<MimeBundle> {
  if (!Number.isInteger(n) && n !== Number.POSITIVE_INFINITY) {
    throw invalidArgument(`show needs a whole number of rows, not ${n}.`);
  }
  if (typeof truncate !== "boolean" && Number.isNaN(Number(truncate))) {
    throw invalidArgument(`\`truncate\` is true, false or a number of characters, not ${truncate}.`);
  }
  const preview = await fetch(frame, Math.max(n, 0));
  const cut = (usual: number): number => (truncate === true ? usual : Number(truncate));
  const text = { "text/plain": textTable(preview, cut(SPARK_TRUNCATE), vertical) };
  return vertical ? text : { ...text, "text/html": htmlTable(preview, cut(HTML_TRUNCATE)) };
}

export async function previewOf(frame: Frame, count: number): Promise<Preview> {
  const { output } = frame.plan;
  const texts = output.map((attribute) => call("to_pretty_string", resolved(reference(attribute))));
  const rows = await collect(withPlan(frame, select(limit(frame.plan, count + 1), texts, frame.sparkSession.settings)));
  return {
    columns: output.map(previewColumn),
    rows: rows.slice(0, count).map((row) => [...row]),
    hasMore: rows.length > count,
  };
}

export function previewColumn(attribute: Attribute): PreviewColumn {
  const { name, type } = attribute;
  return { name, type: type.simpleString(), align: alignmentOf(type), summarises: summarisedBy(attribute) };
}

function alignmentOf(type: DataType): PreviewColumn["align"] {
  if (isFloating(type)) return "fraction";
  return isNumeric(type) ? "number" : "text";
}
