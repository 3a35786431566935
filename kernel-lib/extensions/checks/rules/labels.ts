import type { Attribute } from "../../../core/plan/attribute.js";
import { DOUBLE } from "../../../core/plan/data-type.js";
import type { Expression } from "../../../core/plan/expression.js";
import { reference } from "../../../core/plan/expression.js";
import type { Plan } from "../../../core/plan/plan.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import type { Finding } from "../finding.js";
import { finding, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { ancestry, featuresIn, Lineage, readsOwnRow, stageOf } from "../lineage.js";
import type { Probe } from "../probe.js";
import { fanOut } from "./fan-out.js";
/** What an estimator is about to learn from. */
export interface Fit {
  readonly estimator: string;
  readonly plan: Plan;
  readonly features: Attribute;
  readonly label?: Attribute;
}

const MIN_ROWS_TO_COMPARE = 30;

const isConstant = (it: Expression): boolean => referencesOf([it]).length === 0;
const readsOneColumn = (it: Expression): boolean => new Set(referencesOf([it]).map(({ id }) => id)).size === 1;

function restates(it: Expression): boolean {
  if (it.kind === "cast") return restates(it.child);
  if (it.kind !== "call") return it.kind === "column";
  if (/^(ln|log|log1p|log10|log2|sqrt)$/.test(it.name)) return restates(it.args[it.args.length - 1]);
  if (/^(coalesce|nvl|ifnull)$/.test(it.name)) return restates(it.args[0]) && it.args.slice(1).every(isConstant);
  return it.name === "case" && it.args.length === 2 && restates(it.args[1]) && readsOneColumn(it);
}

/** The same quantity in another form: cast, indexed, under a logarithm, or with its gaps filled. */
function isRestated(origin: Origin): boolean {
  const stage = stageOf(origin)?.name;
  if (stage) return stage === "StringIndexerModel";
  return origin.expression !== undefined && restates(origin.expression);
}

function cutsIntoClasses(it: Expression): boolean {
  if (it.kind === "cast") return cutsIntoClasses(it.child);
  if (it.kind !== "call") return false;
  if (/^[<>]=?$/.test(it.name)) return it.args.some(isConstant) && it.args.some(restates);
  if (/^(and|or)$/.test(it.name)) return it.args.some(cutsIntoClasses);
  const isChoice =
    /^(case|if)$/.test(it.name) && it.args.every((arg) => isConstant(arg) || arg.type.kind === "boolean");
  return isChoice && it.args.some(cutsIntoClasses);
}

/** Classes that thresholds on one column decide. */
function isThresholded(origin: Origin): boolean {
  const { expression } = origin;
  if (!expression || !readsOneColumn(expression)) return false;
  return /^(Binarizer|Bucketizer)$/.test(stageOf(origin)?.name ?? "") || cutsIntoClasses(expression);
}

export function indexedLabel({ estimator, plan, label }: Fit): Finding | undefined {
  if (!label || !/Regress/.test(estimator) || estimator === "LogisticRegression") return undefined;
  const index = ancestry(new Lineage().of(plan, label.id), isRestated).find(
    (it) => stageOf(it)?.name === "StringIndexerModel",
  );
  if (!index) return undefined;
  const source = index.inputs[0].attribute.name;
  const count = (label.metadata.ml_attr as { vals?: unknown[] } | undefined)?.vals?.length;
  return finding(
    "indexed-label",
    `${estimator} is fitted to \`${label.name}\`, which only numbers the ${count ? `${whole(count)} ` : ""}distinct values of \`${source}\`, as a StringIndexer ranked them.`,
    "An index is not an amount: 4 is not twice 2, so the predictions and their errors mean nothing.",
    `If \`${source}\` is a number, cast it to a double and use that. If it is a category, use a classifier.`,
  );
}

function leak(happened: string, feature: string): Finding {
  return finding(
    "label-leak",
    happened,
    "The model can read the answer, so it scores well here and fails where the answer is not known yet.",
    `Take \`${feature}\` out of the features.`,
  );
}

export async function labelLeak({ plan, features, label }: Fit, probe: Probe): Promise<Finding | undefined> {
  if (!label) return undefined;
  const lineage = new Lineage();
  const target = lineage.of(plan, label.id);
  const forms = ancestry(target, isRestated);
  const inputs = featuresIn(lineage.of(plan, features.id));
  const columnFor = (origin: Origin): Attribute | undefined =>
    plan.output.find(({ id }) => lineage.of(plan, id) === origin);
  const leaky = inputs.findLast((input) => ancestry(input, readsOwnRow).some((it) => forms.includes(it)));
  if (leaky) {
    const { name } = columnFor(leaky) ?? leaky.attribute;
    const relation = leaky === target ? "is" : forms.includes(leaky) ? "is another form of" : "is computed from";
    return leak(`The feature \`${name}\` ${relation} the label \`${label.name}\`.`, name);
  }

  const deciders = forms.filter(isThresholded).flatMap((it) => ancestry(it.inputs[0], isRestated));
  const decider = inputs.find((input) => ancestry(input, isRestated).some((it) => deciders.includes(it)));
  if (decider) {
    const { name } = columnFor(decider) ?? decider.attribute;
    return leak(`The label \`${label.name}\` is only a threshold on the feature \`${name}\`.`, name);
  }

  // A column that shares its history with the label, as a lag does, is close to it on purpose.
  const history = ancestry(target).map((it) => it.attribute.originalId);
  const others = inputs.filter(
    (input) =>
      isNumeric(input.attribute.type) &&
      !stageOf(input) &&
      ancestry(input).every((it) => !history.includes(it.attribute.originalId)),
  );
  const columns = others.flatMap((input) => columnFor(input) ?? []);
  if (columns.length === 0 || !isNumeric(label.type) || !probe.canRun(plan) || !probe.isQuick(plan)) return undefined;
  const { make } = probe;
  const y = make.cast(reference(label), DOUBLE);
  const xs = columns.map((it) => make.cast(reference(it), DOUBLE));
  const measures = xs.flatMap((x) => [make("regr_r2", y, x), make("var_pop", make("-", x, y))]);
  const [rows, variance, ...figures] = await probe.figures(probe.firstRows(plan), [
    make("count", y),
    make("var_pop", y),
    ...measures,
  ]);
  const at = columns.findIndex(
    (_, i) =>
      figures[2 * i + 1] !== null &&
      (figures[2 * i + 1] < variance * 1e-3 || (figures[2 * i] > 1 - 1e-7 && inputs.length > 1)),
  );
  if (at < 0 || rows < MIN_ROWS_TO_COMPARE || !(variance > 0)) return undefined;
  const correlation = Math.sqrt(figures[2 * at]).toFixed(6);
  return leak(
    `The feature \`${columns[at].name}\` is all but a copy of the label \`${label.name}\`: over ${whole(rows)} rows their correlation is ${correlation}.`,
    columns[at].name,
  );
}

export async function clusteredCopies({ plan, features, label }: Fit, probe: Probe): Promise<Finding | undefined> {
  const lineage = new Lineage();
  const inputs = label ? [] : featuresIn(lineage.of(plan, features.id));
  for (const column of plan.output.filter(({ id }) => inputs.includes(lineage.of(plan, id)))) {
    const found = await fanOut(plan, reference(column), "cluster", [], probe);
    if (found) return found;
  }
  return undefined;
}
