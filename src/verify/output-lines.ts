import { FINDING_MIME, NOTICE_MIME, VEGA_LITE_MIME } from "../../kernel-lib/runtime/display/mime.js";
import type { Output } from "../notebook/notebook.js";

/** What two runs must share: their values alone, or also how those are shown. */
export type Strictness = "values" | "presentation";

/** What an output says, as lines to compare. */
export function linesOf(output: Output, strictness: Strictness): string[] {
  if (output.output_type === "error") {
    // The checker's advice is worded anew between versions.
    if (strictness === "values" && /^(TypeCheck|Syntax)Error$/.test(output.ename)) return ["a cell that was refused"];
    const condition = /^\[[A-Z_.\d]+\]/.exec(output.evalue)?.[0];
    return [`${output.ename}: ${(strictness === "values" && condition) || output.evalue}`];
  }
  if (output.output_type === "stream") return output.text.split("\n").filter((line) => !line.startsWith("Wall time: "));
  const { data } = output;
  // Hints are advice, which a later version may word otherwise.
  if (NOTICE_MIME in data || FINDING_MIME in data) return [];
  if (VEGA_LITE_MIME in data) {
    const spec = data[VEGA_LITE_MIME];
    return strictness === "values" ? chartValues(spec) : JSON.stringify(spec).split(/(?<=\},)/);
  }
  const forms = [data["text/plain"] ?? data];
  const html = String(data["text/html"]);
  if (strictness === "presentation" && html.startsWith('<div class="kindlab-table')) {
    forms.push(html.replace(/<[^>]*>/g, " "));
  }
  return forms.flatMap((form) => (typeof form === "string" ? form : JSON.stringify(form)).split("\n"));
}

/** A line for each row of data in a Vega-Lite spec. Field names are the chart's own, so they are left out. */
function chartValues(spec: unknown): string[] {
  if (typeof spec !== "object" || spec === null) return [];
  return Object.entries(spec).flatMap(([key, part]) => {
    if (key === "data") return rowLines(part?.values);
    return key === "datasets" ? Object.values(part ?? {}).flatMap(rowLines) : chartValues(part);
  });
}

/** What is not a list of rows, such as a map's outline, is only a backdrop. */
function rowLines(rows: unknown): string[] {
  if (!Array.isArray(rows)) return [];
  const valuesOf = (row: unknown): unknown[] => (typeof row === "object" && row !== null ? Object.values(row) : [row]);
  return rows.map((row) => {
    const values = valuesOf(row).map((value) => JSON.stringify(value));
    return `chart row: ${values.join(", ")}`;
  });
}
