import { KindlabError } from "../core/errors/kindlab-error.js";
import type { Plan } from "../core/plan/plan.js";
import { describeValue } from "../core/values/conform-value.js";
import type { Scope } from "../query/analysis/scope.js";
import type { Session } from "./session/session.js";

/** A plan with its session: all that code below the facade knows of a DataFrame. The functions in verbs/ work on it. */
export interface Frame {
  readonly sparkSession: Session;
  readonly plan: Plan;
}

/** Another plan in the same session. */
export function withPlan({ sparkSession }: Frame, plan: Plan): Frame {
  return { sparkSession, plan };
}

/** What the names in an expression on this frame are resolved against. */
export function scopeOf({ plan, sparkSession }: Frame): Scope {
  return { plan, settings: sparkSession.settings };
}

export function columnNames({ plan }: Frame): string[] {
  return plan.output.map(({ name }) => name);
}

/** The plan of an argument that should be a DataFrame. */
export function planOf(other: Frame): Plan {
  if (other?.plan?.output) return other.plan;
  const advice = other instanceof Promise ? " Put `await` before the call that made it." : "";
  throw new KindlabError("NOT_DATAFRAME", `A DataFrame is needed here, not ${describeValue(other)}.${advice}`);
}
