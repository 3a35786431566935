import { findName } from "../analysis/scope.js";
import { select } from "../analysis/select.js";
import { union } from "../analysis/set-operations.js";
import { columnOf, type FileSession } from "../files/build-plan.js";
import type { InputFile } from "../files/list-files.js";
import { readFiles } from "../files/read-files.js";
import { inputsOf, narrow, relabel, withInputs } from "../plan/nodes.js";
import type { Plan, SnapshotPlan } from "../plan/plan.js";
import type { OutputMode } from "./check-plan.js";
import { type Source, sourceOf, streamingNodes } from "./source.js";
import { statefulStep } from "./stateful-steps.js";

/** A batch's rows, and the state that each stateful node has after it. */
export interface BatchResult {
  readonly rows: SnapshotPlan;
  readonly states: SnapshotPlan[];
}

/** A snapshot's own columns, without its positions. */
export const contentOf = (snapshot: SnapshotPlan): Plan => narrow(snapshot, snapshot.output.slice(0, -1));

/** Files of a source as rows, with the columns of its node. */
export async function readArrivals(session: FileSession, leaf: Plan, files: readonly InputFile[]): Promise<Plan> {
  const { format, schema, options } = sourceOf(leaf) as Source;
  const plan = await readFiles(session, format, files, schema, options);
  const scope = { plan, settings: session.settings };
  const columns = leaf.output.map(({ name }) => columnOf(findName([name], scope)?.attribute ?? plan.output[0]));
  return select(plan, columns, session.settings);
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
      const rows = parts.length > 1 ? union(parts, settings) : (parts[0] ?? (await readArrivals(session, plan, [])));
      replaced.set(plan, relabel(rows, plan.output));
    } else if (step) {
      // Both the state and the result read the batch, and what is random in it must be the same for both.
      const batch = contentOf(await engine.snapshot(inputs[0], "a stream's batch"));
      const before = states[nextStates.length] && contentOf(states[nextStates.length]);
      const after = await engine.snapshot(step.nextState(batch, before), "a stream's state");
      nextStates.push(after);
      replaced.set(plan, step.result(batch, before, contentOf(after)));
    } else {
      replaced.set(plan, withInputs(plan, inputs));
    }
  }
  return { rows: await engine.snapshot(replaced.get(root) as Plan, "a stream's batch"), states: nextStates };
}
