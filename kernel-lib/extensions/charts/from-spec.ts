import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { isRecord } from "../../core/values/conform-value.js";
import type { Frame } from "../../frame/frame.js";
import * as verbs from "../../frame/verbs/index.js";
import { Chart } from "./chart.js";
import { SCHEMA } from "./compose.js";
import { fetchRows } from "./reduce-rows.js";
import { safeKey } from "./reserved-words.js";
import { withPlainFields, withSafeTitles } from "./rewrite/odd-names.js";
import { type Spec, THEME } from "./theme.js";

/** The frame that a part of a specification stands for, if it is a table. */
type AsFrame = (part: unknown) => Frame | undefined;

/** The chart of a Vega-Lite specification, whose tables are read when it is drawn. */
export function chartOfSpec(spec: Spec, asFrame: AsFrame): Chart {
  const themed = { $schema: SCHEMA, ...withOwnWhite(spec), config: { ...THEME, ...withOwnWhite(spec.config as Spec) } };
  return new Chart(async () => {
    const { inUtc } = await import("./rewrite/in-utc.js");
    const filled = (await withRows(themed, asFrame)) as Spec;
    return withSafeTitles(inUtc(withPlainFields(filled)));
  });
}

/** A page's style sheet takes "white" for Vega's default, which it may darken. The user's own is spelt otherwise. */
function withOwnWhite(part: Spec | undefined): Spec | undefined {
  return part?.background === "white" ? { ...part, background: "#fff" } : part;
}

/** Charts are drawn in UTC, so they are given the session's wall-clock time. */
function inWallClockTime(frame: Frame): Frame {
  const columns = frame.plan.output.map((attribute) => {
    const column = verbs.columnFor(frame, attribute);
    return attribute.type.kind === "timestamp" ? column.cast("timestamp_ntz").alias(attribute.name) : column;
  });
  return verbs.select(frame, columns);
}

function asJson(_name: string, value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  return typeof value === "string" ? safeKey(value) : value;
}

/** A copy of `part`, which stands under `key`, with each table replaced by its rows. */
async function withRows(part: unknown, asFrame: AsFrame, key?: string): Promise<unknown> {
  if (part instanceof Promise) {
    throw invalidArgument(`The specification's \`${key}\` is a promise. Put \`await\` before it.`);
  }
  const frame = asFrame(part);
  if (frame) {
    const rows = await fetchRows(inWallClockTime(frame));
    const values = JSON.parse(JSON.stringify(rows, asJson));
    return key === "data" ? { values } : values;
  }
  if (Array.isArray(part)) return Promise.all(part.map((item) => withRows(item, asFrame)));
  if (!isRecord(part)) return part instanceof Date ? part.toISOString() : part;
  const entries = Object.entries(part).map(async ([name, item]) => [name, await withRows(item, asFrame, name)]);
  return Object.fromEntries(await Promise.all(entries));
}
