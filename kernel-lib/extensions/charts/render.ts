import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Spec } from "./theme.js";

/** Widths in ems, a little above Helvetica's. Without a canvas Vega takes every character for a wide one. */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ .,:;'|!iljIft()/-]/, 0.32],
  [/[mwMW%@]/, 0.9],
  [/\p{Lu}/u, 0.72],
  [/[\0-\u2e7f]/, 0.57],
];

interface TextItem {
  fontSize?: number;
  fontWeight?: string | number;
}

const DEFAULT_FONT_SIZE = 11;
const BOLD_WIDENING = 1.1;
const MAX_REASON_LENGTH = 300;

function emsOf(character: string): number {
  return WIDTHS.find(([characters]) => characters.test(character))?.[1] ?? 1;
}

function textWidth(item: TextItem, text: unknown): number {
  const ems = [...String(text ?? "")].reduce((sum, character) => sum + emsOf(character), 0);
  const width = ems * (item.fontSize ?? DEFAULT_FONT_SIZE);
  return item.fontWeight === "bold" ? width * BOLD_WIDENING : width;
}

(vega as unknown as { textMetrics: { width: typeof textWidth } }).textMetrics.width = textWidth;

/** Draws a specification. It fails where Vega would only log, and never reads a file or the network. */
export async function toSvg(spec: Spec): Promise<string> {
  const problems: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [problem]) => void problems.push(problem));
  const loader = vega.loader();
  loader.load = async (address) => {
    problems.push(`it loads ${address}. Read that with spark.read, and give the DataFrame as its data`);
    return "[]";
  };
  try {
    const compiled = compile(structuredClone(spec) as unknown as TopLevelSpec, { logger }).spec;
    const view = new vega.View(vega.parse(compiled), { renderer: "none", loader, logger });
    const svg = await view.toSVG().finally(() => view.finalize());
    if (problems.length === 0) return wellFormed(shortened(svg));
  } catch (error) {
    problems.unshift(error);
  }
  const reason = problems[0] instanceof Error ? problems[0].message : String(problems[0]);
  throw new KindlabError("INVALID_CHART", `The chart cannot be drawn: ${reason.slice(0, MAX_REASON_LENGTH)}`);
}

/** A hundredth of a pixel is finer than any screen, and halves the size. */
function shortened(svg: string): string {
  return svg.replace(/ (?:d|transform)="[^"<>]*"(?=[^<>]*>)/g, (attribute) => attribute.replace(/(\.\d\d)\d+/g, "$1"));
}

/** XML cannot hold most control characters, even as escapes. */
function wellFormed(svg: string): string {
  return svg.replace(/[\v\f]/g, " ").replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}
