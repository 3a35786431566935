import { expressionsOf, limit, withInputs } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { hasTrait } from "../../core/plan/plan-traits.js";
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
  if (clientReads.has(plan) || hasTrait(plan, "clientOnly")) return true;
  return expressionsOf(plan).some((it) => findAll(it, (part) => part.kind === "call" && isClientOnly(part)).length > 0);
}

/** Limit pushdown: the plan with a limit below its JavaScript steps, so that a look at a few rows does not fetch all. */
export function limitBeforeJavaScript(plan: Plan, count: number, isCached: (plan: Plan) => boolean): Plan {
  if (!hasTrait(plan, "rowByRow") || !hasTrait(plan, "preservesRows")) return plan;
  if (forms.has(plan) || clientReads.has(plan) || isCached(plan)) return plan;
  const child = limitBeforeJavaScript(plan.child, count, isCached);
  const isLowestScript = plan.kind === "mapBatches" && child === plan.child;
  return withInputs(plan, [isLowestScript ? limit(child, count) : child]);
}
