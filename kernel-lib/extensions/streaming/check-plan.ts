import { KindlabError, unsupported } from "../../core/errors/kindlab-error.js";
import { inputsOf } from "../../core/plan/nodes.js";
import type { JoinType, Plan } from "../../core/plan/plan.js";
import { isStreaming, streamingNodes } from "./source.js";

export type OutputMode = "append" | "complete" | "update";

const IN_FOREACH_BATCH = "Do it inside foreachBatch, where each batch is an ordinary DataFrame.";
const KEEP_LEFT: readonly JoinType[] = ["inner", "cross", "left", "semi", "anti"];
const KEEP_RIGHT: readonly JoinType[] = ["inner", "cross", "right"];

const isAggregate = (plan: Plan): boolean => plan.kind === "aggregate";

/** Refuses what cannot be computed a batch at a time, so that a stream never gives a different answer in silence. */
export function checkStreamingPlan(root: Plan, mode: OutputMode): void {
  const aggregates = streamingNodes(root).filter(isAggregate).length;
  if (aggregates > 1) throw unsupported("More than one aggregation on a stream", IN_FOREACH_BATCH);
  if (mode === (aggregates ? "append" : "complete")) {
    throw new KindlabError(
      "STREAMING_OUTPUT_MODE.UNSUPPORTED_OPERATION",
      aggregates
        ? 'An aggregate keeps changing, so it cannot be appended. Use outputMode("complete") or outputMode("update").'
        : 'The complete mode is for aggregates. Use outputMode("append").',
    );
  }
  for (const plan of streamingNodes(root)) {
    // In complete mode, whatever follows the aggregate sees its whole result each time.
    const seesAll = mode === "complete" && inputsOf(plan).flatMap(streamingNodes).some(isAggregate);
    const refusal = refusalOf(plan, seesAll);
    if (refusal) throw unsupported(refusal, IN_FOREACH_BATCH);
  }
}

function refusalOf(plan: Plan, seesAll: boolean): string | undefined {
  if (plan.kind === "join") {
    const left = isStreaming(plan.left);
    const right = isStreaming(plan.right);
    if (left && right) return "Joining two streams";
    return (left ? KEEP_LEFT : KEEP_RIGHT).includes(plan.type)
      ? undefined
      : `A ${plan.type} join with the stream on the ${left ? "left" : "right"}`;
  }
  if (plan.kind === "union" && !plan.inputs.every(isStreaming)) return "A union of a stream and an ordinary DataFrame";
  const followsAggregate = inputsOf(plan).flatMap(streamingNodes).some(isAggregate);
  if (followsAggregate && (plan.kind === "distinct" || plan.kind === "union"))
    return `A ${plan.kind} after a stream's aggregation`;
  if (seesAll) return undefined;
  if (plan.kind === "window") return "A window function on a stream";
  return plan.kind === "sort" || plan.kind === "limit"
    ? `A ${plan.kind} on a stream, except after an aggregation in complete mode,`
    : undefined;
}
