import { expressionsOf, limit, withInputs } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { findAll } from "../../core/plan/walk-expression.js";
import type { ConnectEngine } from "./connect-engine.js";
import { isClientOnly } from "./function-forms.js";
import type { Message } from "./message.js";

// Where each node runs when the session is on a cluster.

/** Spark's own way to compute a node, such as a read of its files or a model's transform. */
export interface ClusterForm {
  /** What it is computed from, in place of the node's own inputs. */
  readonly input?: Plan;
  relation(cluster: ConnectEngine, input: Message): Message | Promise<Message>;
}

const forms = new WeakMap<Plan, ClusterForm>();
const clientReads = new WeakSet<Plan>();

export function setClusterForm(plan: Plan, form: ClusterForm): void {
  forms.set(plan, form);
}

export const clusterFormOf = (plan: Plan): ClusterForm | undefined => forms.get(plan);

/** Keeps a read on this machine with all its steps, so that a file gives the same rows whichever engine queries it. */
export function markClientRead(plan: Plan): Plan {
  clientReads.add(plan);
  return plan;
}

export const isClientRead = (plan: Plan): boolean => clientReads.has(plan);

/** Whether this node, whatever its inputs, can only run on this machine. */
export function needsClient(plan: Plan): boolean {
  if (forms.has(plan)) return false;
  if (clientReads.has(plan) || ["local", "snapshot", "scan", "mapBatches"].includes(plan.kind)) return true;
  return expressionsOf(plan).some((it) => findAll(it, (part) => part.kind === "call" && isClientOnly(part)).length > 0);
}

/** The plan with a limit below its JavaScript steps, so that a look at a few rows does not fetch them all. */
export function limitBeforeJavaScript(plan: Plan, count: number, isCached: (plan: Plan) => boolean): Plan {
  const isRowByRow = plan.kind === "project" || plan.kind === "mapBatches";
  if (!isRowByRow || forms.has(plan) || clientReads.has(plan) || isCached(plan)) return plan;
  const child = limitBeforeJavaScript(plan.child, count, isCached);
  return withInputs(plan, [child === plan.child && plan.kind === "mapBatches" ? limit(child, count) : child]);
}
