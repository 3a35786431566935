import { unsupported } from "../../core/errors/kindlab-error.js";
import { notifyOnce } from "../../runtime/display/notice.js";

/**
 * What kindlab does with one of Spark's settings, options or arguments.
 *
 * - `honoured`: it has Spark's effect.
 * - `harmless`: it cannot change an answer here, so it passes in silence.
 * - `lacking`: it would change Spark's answer and is ignored, so a warning names it.
 * - `refused`: as `lacking`, but an error, since ignoring it could lose data or would spoil most results.
 */
export type Fate = "honoured" | "harmless" | "lacking" | "refused";

/** A row of the table of settings, or of options. */
export interface Entry {
  readonly fate: Fate;
  /** Spark's default, if it has one. Giving it is never a fault. */
  readonly default?: string;
  /** Other values that ask for what kindlab does anyway. */
  readonly alsoHonoured?: readonly string[];
  /** What to do instead, as a sentence. */
  readonly wayOut?: string;
}

/** Whether kindlab would answer otherwise than Spark does under this value. */
export function isIgnored(entry: Entry, value: string): boolean {
  if (entry.fate === "honoured" || entry.fate === "harmless") return false;
  const honoured = [entry.default, ...(entry.alsoHonoured ?? [])];
  const given = value.trim().toLowerCase();
  return !honoured.some((it) => it?.toLowerCase() === given);
}

/** Warns of a value that kindlab ignores, or refuses it. `subject` opens the message: "The option lineSep". */
export function meetFate(subject: string, value: string, entry: Entry): void {
  if (!isIgnored(entry, value)) return;
  if (entry.fate === "refused") throw unsupported(`${subject} = ${value}`, entry.wayOut);
  const problem = `${subject} = ${value} is not supported and is ignored, so results can differ from Spark's.`;
  notifyOnce({ level: "warning", message: entry.wayOut ? `${problem}\n${entry.wayOut}` : problem });
}
