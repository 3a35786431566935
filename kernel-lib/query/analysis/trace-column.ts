import { inputsOf } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";

/**
 * The ids in `plan` of a column that `origin` has as `id`. In a self-join both sides lead to `origin`; if only one of
 * them is `origin` itself, and not something made from it, that side is meant.
 */
export function traceColumn(plan: Plan, origin: Plan, id: number): number[] {
  const traced = new Map<Plan, Trace[]>();

  const trace = (at: Plan): Trace[] => {
    if (at === origin) return [{ id, isDirect: true }];
    const known = traced.get(at);
    if (known) return known;

    // A union's columns are those of its first input.
    const inputs = at.kind === "union" ? [at.inputs[0]] : inputsOf(at);
    let traces = inputs.flatMap(trace);
    if (at.kind === "join") {
      if (traces.some((it) => it.isDirect)) traces = traces.filter((it) => it.isDirect);
    } else if (at.kind === "project" && at.purpose === "renew") {
      traces = traces.map((it) => {
        const position = at.child.output.findIndex((attribute) => attribute.id === it.id);
        return { ...it, id: at.output[position]?.id ?? NO_COLUMN };
      });
    } else if (at.kind !== "project" || at.purpose !== "using") {
      traces = traces.map((it) => ({ ...it, isDirect: false }));
    }
    traced.set(at, traces);
    return traces;
  };

  return trace(plan).map((it) => it.id);
}

const NO_COLUMN = -1;

interface Trace {
  id: number;
  /** Whether only joins lie between here and the origin. */
  isDirect: boolean;
}
