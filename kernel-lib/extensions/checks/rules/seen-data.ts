import type { Attribute } from "../../../core/plan/attribute.js";
import type { Plan } from "../../../core/plan/plan.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import { fingerprint } from "../../../query/functions/fingerprint.js";
import type { Finding } from "../finding.js";
import { finding, whole } from "../finding.js";
import { modelBehind } from "../fitted-columns.js";
import { ancestry, Lineage, stageOf } from "../lineage.js";
import type { Probe } from "../probe.js";
/** The plan below any nodes that keep exactly its rows. A stage's own filter of invalid rows counts as one. */
export function rowSource(top: Plan): Plan {
  let plan = top;
  while (
    "child" in plan &&
    (["project", "mapBatches", "window", "sort", "repartition", "subquery"].includes(plan.kind) || skipsInvalid(plan))
  ) {
    plan = plan.child;
  }
  return plan;
}

function skipsInvalid(plan: Plan): boolean {
  if (plan.kind !== "filter") return false;
  const lineage = new Lineage();
  const read = referencesOf([plan.condition]);
  return (
    read.length > 0 &&
    read.every(({ id }) => stageOf(lineage.of(plan, id))?.name.match(/^(StringIndexerModel|Bucketizer)$/))
  );
}

/** The sets of rows that hold all of this plan's, from the smallest. */
function supersets(plan: Plan): Plan[] {
  const sets = [rowSource(plan)];
  for (
    let at = sets[0];
    "child" in at && ["filter", "sample", "limit", "distinct"].includes(at.kind);
    at = sets[sets.length - 1]
  ) {
    sets.push(rowSource(at.child));
  }
  return sets;
}

/** How a node chooses among its input's rows, if that is all that it does. */
function choiceOf(plan: Plan): string | undefined {
  if (plan.kind === "filter") return `where ${fingerprint(plan.condition)}`;
  if (plan.kind === "distinct") return `distinct ${plan.keys.map(({ id }) => id)}`;
  if (plan.kind !== "sample") return undefined;
  return `sample ${[plan.seed, plan.lower, plan.upper, plan.splits, plan.output.map(({ id }) => id)]}`;
}

/** Whether two plans have the same rows, as when the same steps were written twice. */
function haveSameRows(first: Plan, second: Plan): boolean {
  const a = rowSource(first);
  const b = rowSource(second);
  if (a === b) return true;
  return "child" in a && "child" in b && !!choiceOf(a) && choiceOf(a) === choiceOf(b) && haveSameRows(a.child, b.child);
}

/** How the scored rows overlap those that a model was fitted on, in words, if they do. */
function overlap(fitted: Plan, scored: Plan): string | undefined {
  const learnt = supersets(fitted);
  const tested = supersets(scored);
  if (tested.some((it) => haveSameRows(it, learnt[0]))) return "all of which";
  if (learnt.some((it) => haveSameRows(it, tested[0]))) return "some of which";
  const [a, b] = [learnt, tested].map((sets) => sets.find((it) => it.kind === "sample"));
  const areApart =
    !a ||
    !b ||
    a === b ||
    !haveSameRows(a.child, b.child) ||
    (a.seed === b.seed && (a.upper <= b.lower || b.upper <= a.lower));
  return areApart ? undefined : "some of which, being from another split,";
}

/** `folds` are the rows that a tuner scores on, having split them itself. */
export async function seenData(
  plan: Plan,
  prediction: Attribute,
  folds: WeakSet<Plan>,
  probe: Probe,
): Promise<Finding | undefined> {
  if (supersets(plan).some((rows) => folds.has(rows))) return undefined;
  const stages = ancestry(new Lineage().of(plan, prediction.id)).flatMap(
    (origin) => stageOf(origin) ?? modelBehind(origin) ?? [],
  );
  for (const [i, { name, source }] of stages.entries()) {
    const share = source && overlap(source, plan);
    if (!share) continue;
    const [count] = probe.canRun(plan) ? await probe.figures(plan, [probe.make("count", 1)]) : [];
    const scored = `${stages[0].name} is scored on ${count === undefined ? "" : `${whole(count)} `}rows`;
    return name === stages[0].name || i === 0
      ? finding(
          "seen-data",
          `${scored}, ${share} it was fitted on.`,
          "A model does better on rows that it has seen, so this score flatters it.",
          "Split once, with randomSplit([0.8, 0.2], 42). Fit on the first part and score on the second.",
        )
      : finding(
          "seen-data",
          `${scored}, ${share} its stage ${name} was fitted on, before the split.`,
          "What that stage learnt from the test rows reaches the model, so the score may flatter it.",
          "Split first, and fit every stage on the training rows, in one Pipeline.",
        );
  }
  return undefined;
}
