import { FINDING_MIME, NOTICE_MIME, VEGA_LITE_MIME } from "../../kernel-lib/display/mime.js";
import { marksOf } from "../notebook/cell-marks.js";
import type { CodeCell, Output } from "../notebook/notebook.js";

/** The engine's sums of doubles move in their last digits with the number of threads. */
const TOLERANCE = 1e-9;
const NUMBER = /(-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?)/i;
const BORDER = /^(\+[-+]+\+|-RECORD \d+-*)$/;

/** What an output says, without what differs on every run: clocks, made-up names, and a table's padding. */
function linesOf(output: Output): string[] {
  if (output.output_type === "error") return [`${output.ename}: ${output.evalue}`];
  if (output.output_type === "stream") return output.text.split("\n").filter((line) => !line.startsWith("Wall time: "));
  const { data } = output;
  // Hints are advice, which a later version may word otherwise.
  if (NOTICE_MIME in data || FINDING_MIME in data) return [];
  if (VEGA_LITE_MIME in data) return JSON.stringify(data[VEGA_LITE_MIME]).split(/(?<=\},)/);
  const isTable = String(data["text/html"]).startsWith('<div class="kindlab-table');
  const forms = isTable
    ? [data["text/plain"], String(data["text/html"]).replace(/<[^>]*>/g, " ")]
    : [data["text/plain"] ?? data];
  return forms.flatMap((form) => (typeof form === "string" ? form : JSON.stringify(form)).split("\n"));
}

function contentOf({ outputs, metadata }: CodeCell): string[] {
  const records = Object.entries(metadata.kindlab?.records ?? {}).map(
    ([name, value]) => `record ${name}: ${JSON.stringify(value)}`,
  );
  return [...outputs.flatMap(linesOf), ...records]
    .map((line) =>
      line
        .replace(/_[\da-f]{12}\b|(?<=part-\d{5}-)[\da-f-]+/g, "")
        .replace(BORDER, (border) => border.replace(/-+/g, "-"))
        .replace(/\s*\|\s*/g, "|")
        .replace(/\s+/g, " ")
        .trim(),
    )
    .filter(Boolean);
}

function isSameLine(a = "", b = ""): boolean {
  const [left, right] = [a.split(NUMBER), b.split(NUMBER)];
  const isClose = (x: string, y: string): boolean => {
    const [p, q] = [x, y].map((it) => Number(it.replaceAll(",", "")));
    return /[.e]/i.test(x + y) && Math.abs(p - q) <= TOLERANCE * Math.max(Math.abs(p), Math.abs(q));
  };
  return (
    left.length === right.length &&
    left.every((part, i) => part === right[i] || (i % 2 === 1 && isClose(part, right[i])))
  );
}

/** The first line that differs between two runs of a cell, if any does and the cell is not free to vary. */
export function firstDifference(before: CodeCell, after: CodeCell): { was?: string; now?: string } | undefined {
  if (marksOf(before).some((mark) => mark === "varies" || mark === "nbval-ignore-output")) return undefined;
  const [was, now] = [contentOf(before), contentOf(after)];
  const at = Array.from({ length: Math.max(was.length, now.length) }).findIndex((_, i) => !isSameLine(was[i], now[i]));
  return at < 0 ? undefined : { was: was[at], now: now[at] };
}
