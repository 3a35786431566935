import { schemaOf } from "../../core/plan/attribute.js";
import { inputsOf, relabel, withInputs } from "../../core/plan/nodes.js";
import type { Plan, SnapshotPlan } from "../../core/plan/plan.js";
import { contentOf, type FileSession, localRows } from "../../io/build-plan.js";
import { union } from "../../query/analysis/set-operations.js";
import type { OutputMode } from "./check-plan.js";
import { sourceOf, streamingNodes } from "./source.js";
import { statefulStep } from "./stateful-steps.js";

/** A batch's rows, and the state that each stateful node has after it. */
export interface BatchResult {
  readonly rows: SnapshotPlan;
  readonly states: SnapshotPlan[];
}

/** Runs a streaming plan once. `arrivals` holds the new rows of each source node, and `states` is from the batch before. */
export async function runBatch(
  session: FileSession,
  root: Plan,
  mode: OutputMode,
  arrivals: ReadonlyMap<Plan, readonly Plan[]>,
  states: readonly SnapshotPlan[],
): Promise<BatchResult> {
  const { engine, settings } = session;
  const replaced = new Map<Plan, Plan>();
  const nextStates: SnapshotPlan[] = [];

  for (const plan of streamingNodes(root)) {
    const inputs = inputsOf(plan).map((input) => replaced.get(input) ?? input);
    const step = statefulStep(plan, mode, settings);
    if (sourceOf(plan)) {
      const parts = arrivals.get(plan) ?? [];
      replaced.set(plan, relabel(rowsOfSource(session, plan, parts), plan.output));
    } else if (step) {
      // Both the state and the result read the batch, and what is random in it must be the same for both.
      const batch = contentOf(await engine.snapshot(inputs[0], "a stream's batch"));
      const saved = states.at(nextStates.length);
      const before = saved && contentOf(saved);
      const after = await engine.snapshot(step.nextState(batch, before), "a stream's state");
      nextStates.push(after);
      replaced.set(plan, step.result(batch, before, contentOf(after)));
    } else {
      replaced.set(plan, withInputs(plan, inputs));
    }
  }
  return { rows: await engine.snapshot(replaced.get(root) as Plan, "a stream's batch"), states: nextStates };
}

function rowsOfSource(session: FileSession, leaf: Plan, parts: readonly Plan[]): Plan {
  if (parts.length === 0) return localRows(schemaOf(leaf.output), () => []);
  return parts.length === 1 ? parts[0] : union(parts, session.settings);
}
