import { keep, project } from "../../core/plan/nodes.js";
import { rowsOf } from "../../core/values/column-values.js";
import type { Row } from "../../core/values/row.js";
import { type Frame, withPlan } from "../../frame/frame.js";
import { invoke } from "../../frame/functions/invoke.js";
import { select } from "../../frame/verbs/columns.js";
import { columnFor } from "../../frame/verbs/find-column.js";
import { gather } from "../../runtime/gather.js";
import { Probe } from "../checks/probe.js";

/** A frame's rows, with no method checks and no progress bar: these queries are the table's, and not the user's method. */
export async function* quietBatches({ sparkSession, plan }: Frame, signal: AbortSignal): AsyncGenerator<Row[]> {
  for await (const batch of sparkSession.engine.run(plan, { signal })) {
    signal.throwIfAborted();
    yield rowsOf(batch, []);
  }
  signal.throwIfAborted();
}

export function quietRows(frame: Frame, signal: AbortSignal): Promise<Row[]> {
  return gather(quietBatches(frame, signal));
}

/** Each value as `show` prints it. */
export function asPrinted(frame: Frame): Frame {
  const texts = frame.plan.output.map((attribute) => invoke("to_pretty_string", columnFor(frame, attribute)));
  return select(frame, texts);
}

/** Whether computing the rows again would call a function of the user's, which may have side effects. */
export function callsUserCode({ sparkSession, plan }: Frame): boolean {
  return !new Probe(sparkSession.engine, sparkSession.settings, true).canRun(plan);
}

/** The same rows, computed once when they are first needed. The node is new, so the user's DataFrame stays uncached. */
export function keptCopy(frame: Frame): Frame {
  const copy = project(frame.plan, frame.plan.output.map(keep));
  frame.sparkSession.engine.cache(copy);
  return withPlan(frame, copy);
}
