import { marksOf } from "../notebook/cell-marks.js";
import type { CodeCell } from "../notebook/notebook.js";
import { withoutAddedParameters } from "./added-parameters.js";
import { describesDumps, hasDump } from "./object-dumps.js";
import { linesOf, type Strictness } from "./output-lines.js";
import { isSameText } from "./same-text.js";
import { withoutStageDetails } from "./stage-details.js";

const BORDER = /^(\+[-+]+\+|-RECORD \d+-*)$/;
/** The random part of a stage's uid, which its default output column repeats, and of a part file's name. */
const RANDOM_NAME = /_[\da-f]{12}(?=\b|__output)|(?<=part-\d{5}-)[\da-f-]+/g;

export interface Difference {
  readonly was?: string;
  readonly now?: string;
}

/** In a template string, version 0.1 gave only the word "Column". */
const withoutExpressions = (line: string): string => line.replace(/\bColumn<'.*?'>/g, "Column");

/** A cell's outputs and records, without what differs on every run: clocks, made-up names, and a table's padding. */
function contentOf({ outputs, metadata }: CodeCell, strictness: Strictness): string[] {
  const records = Object.entries(metadata.kindlab?.records ?? {}).map(
    ([name, value]) => `record ${name}: ${JSON.stringify(value)}`,
  );
  const lines = outputs.flatMap((output) => linesOf(output, strictness));
  return [...(strictness === "values" ? withoutStageDetails(lines).map(withoutExpressions) : lines), ...records]
    .map((line) =>
      line
        .replace(RANDOM_NAME, "")
        .replace(BORDER, (border) => border.replace(/-+/g, "-"))
        .replace(/\s*\|\s*/g, "|")
        .replace(/\s+/g, " ")
        .trim(),
    )
    .filter(Boolean);
}

/** The first line that differs between two runs of a cell, if any does and the cell is not free to vary. */
export function firstDifference(
  before: CodeCell,
  after: CodeCell,
  strictness: Strictness = "presentation",
): Difference | undefined {
  if (marksOf(before).some((mark) => mark === "varies" || mark === "nbval-ignore-output")) return undefined;
  const was = contentOf(before, strictness);
  let now = contentOf(after, strictness);
  if (strictness === "values" && before.source.includes("explainParams(")) now = withoutAddedParameters(was, now);
  const at = Array.from({ length: Math.max(was.length, now.length) }).findIndex((_, i) => !isSameText(was[i], now[i]));
  if (at < 0) return undefined;
  const earlier = was.slice(at).join(" ");
  const later = now.slice(at).join(" ");
  if (strictness === "presentation" || !hasDump(earlier)) return { was: was[at], now: now[at] };
  return describesDumps(earlier, later) ? undefined : { was: earlier, now: later };
}
