import type { Attribute } from "../../../core/plan/attribute.js";
import type { FilterPlan, Plan } from "../../../core/plan/plan.js";
import { hasTrait, type PlanWith } from "../../../core/plan/plan-traits.js";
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
  while (hasTrait(plan, "preservesRows") || (plan.kind === "filter" && skipsInvalid(plan))) plan = plan.child;
  return plan;
}

function skipsInvalid(plan: FilterPlan): boolean {
  const lineage = new Lineage();
  const encodings = referencesOf([plan.condition]).map(({ id }) => stageOf(lineage.of(plan, id))?.encoding);
  return encodings.length > 0 && encodings.every((encoding) => encoding === "index" || encoding === "buckets");
}

/** The sets of rows that hold all of this plan's, from the smallest. */
function supersets(plan: Plan): Plan[] {
  let rows = rowSource(plan);
  const sets = [rows];
  while (hasTrait(rows, "selectsRows")) {
    rows = rowSource(rows.child);
    sets.push(rows);
  }
  return sets;
}

/** Text that is the same for two nodes that choose the same rows of one input, or `undefined` if that cannot be told. */
function choiceOf(plan: PlanWith<"selectsRows">): string | undefined {
  switch (plan.kind) {
    case "filter":
      return `where ${fingerprint(plan.condition)}`;
    case "distinct":
      return `distinct ${plan.keys.map(({ id }) => id)}`;
    case "sample":
      return `sample ${[plan.seed, plan.lower, plan.upper, plan.splits, plan.output.map(({ id }) => id)]}`;
    case "limit":
      return undefined;
  }
}

/** Whether two plans have the same rows, as when the same steps were written twice. */
function haveSameRows(first: Plan, second: Plan): boolean {
  const a = rowSource(first);
  const b = rowSource(second);
  if (a === b) return true;
  if (!hasTrait(a, "selectsRows") || !hasTrait(b, "selectsRows")) return false;
  const choice = choiceOf(a);
  return choice !== undefined && choice === choiceOf(b) && haveSameRows(a.child, b.child);
}

/** How the scored rows overlap those that a model was fitted on, in words, if they do. */
function overlap(fitted: Plan, scored: Plan): string | undefined {
  const learnt = supersets(fitted);
  const tested = supersets(scored);
  if (tested.some((rows) => haveSameRows(rows, learnt[0]))) return "all of which";
  if (learnt.some((rows) => haveSameRows(rows, tested[0]))) return "some of which";

  const training = learnt.find((rows) => rows.kind === "sample");
  const test = tested.find((rows) => rows.kind === "sample");
  if (!training || !test || training === test || !haveSameRows(training.child, test.child)) return undefined;
  const areDisjoint = training.seed === test.seed && (training.upper <= test.lower || test.upper <= training.lower);
  return areDisjoint ? undefined : "some of which, being from another split,";
}

/** `folds` are the rows that a tuner scores on, having split them itself. */
export async function seenData(
  plan: Plan,
  prediction: Attribute,
  folds: WeakSet<Plan>,
  probe: Probe,
): Promise<Finding | undefined> {
  if (supersets(plan).some((rows) => folds.has(rows))) return undefined;
  const origins = ancestry(new Lineage().of(plan, prediction.id));
  const stages = origins.flatMap((origin) => stageOf(origin) ?? modelBehind(origin) ?? []);
  for (const { name, source } of stages) {
    const share = source && overlap(source, plan);
    if (!share) continue;
    const model = stages[0].name;
    const scored = `${model} is scored on ${await rowsInWords(plan, probe)}`;
    if (name === model) {
      return finding(
        "seen-data",
        `${scored}, ${share} it was fitted on.`,
        "A model does better on rows that it has seen, so this score flatters it.",
        "Split once, with randomSplit([0.8, 0.2], 42). Fit on the first part and score on the second.",
      );
    }
    return finding(
      "seen-data",
      `${scored}, ${share} its stage ${name} was fitted on, before the split.`,
      "What that stage learnt from the test rows reaches the model, so the score may flatter it.",
      "Split first, and fit every stage on the training rows, in one Pipeline.",
    );
  }
  return undefined;
}

async function rowsInWords(plan: Plan, probe: Probe): Promise<string> {
  if (!probe.canRun(plan)) return "rows";
  const [count] = await probe.figures(plan, [probe.make("count", 1)]);
  return `${whole(count)} rows`;
}
