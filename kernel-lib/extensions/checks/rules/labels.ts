import type { Attribute } from "../../../core/plan/attribute.js";
import { DOUBLE } from "../../../core/plan/data-type.js";
import type { Expression } from "../../../core/plan/expression.js";
import { reference } from "../../../core/plan/expression.js";
import type { Plan } from "../../../core/plan/plan.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import { isCallOf } from "../../../query/functions/known-names.js";
import { callProperties } from "../call-properties.js";
import type { Finding } from "../finding.js";
import { finding, whole } from "../finding.js";
import type { Origin } from "../lineage.js";
import { ancestry, featuresIn, Lineage, readsOwnRow, stageOf } from "../lineage.js";
import type { Probe } from "../probe.js";
import { fanOut } from "./fan-out.js";

/** What an estimator is about to learn from. */
export interface Fit {
  readonly estimator: string;
  /** Whether it is a regressor. */
  readonly predictsAmount: boolean;
  readonly plan: Plan;
  readonly features: Attribute;
  readonly label?: Attribute;
}

const MIN_ROWS_TO_COMPARE = 30;
/** A feature is all but a copy if its difference from the label has less than this share of the label's variance. */
const COPY_VARIANCE_SHARE = 1e-3;
/** So is one of several features that alone fits the label with more than this R². */
const COPY_R_SQUARED = 1 - 1e-7;

const isConstant = (value: Expression): boolean => referencesOf([value]).length === 0;
const readsOneColumn = (value: Expression): boolean => new Set(referencesOf([value]).map(({ id }) => id)).size === 1;

/** Whether it is one column, perhaps cast, rescaled, filled with a constant, or made null by a test of itself. */
function restates(expression: Expression): boolean {
  if (expression.kind === "cast") return restates(expression.child);
  if (expression.kind !== "call") return expression.kind === "column";
  const { args } = expression;
  const { rescales, fillsNulls, choosesBranch } = callProperties(expression);
  if (rescales) return restates(args[args.length - 1]);
  if (fillsNulls) return restates(args[0]) && args.slice(1).every(isConstant);
  const hasOneBranch = choosesBranch === true && args.length === 2;
  return hasOneBranch && restates(args[1]) && readsOneColumn(expression);
}

/** The same quantity in another form: cast, indexed, under a logarithm, or with its gaps filled. */
function isRestated(origin: Origin): boolean {
  const stage = stageOf(origin);
  if (stage) return stage.encoding === "index";
  return origin.expression !== undefined && restates(origin.expression);
}

function cutsIntoClasses(expression: Expression): boolean {
  if (expression.kind === "cast") return cutsIntoClasses(expression.child);
  if (expression.kind !== "call") return false;
  const { args } = expression;
  const { comparison, choosesBranch } = callProperties(expression);
  if (comparison === "ordering") return args.some(isConstant) && args.some(restates);
  const choosesConstant = choosesBranch && args.every((arg) => isConstant(arg) || arg.type.kind === "boolean");
  return (choosesConstant || isCallOf(expression, "and", "or")) && args.some(cutsIntoClasses);
}

/** Classes that thresholds on one column decide. */
function isThresholded(origin: Origin): boolean {
  const { expression } = origin;
  if (!expression || !readsOneColumn(expression)) return false;
  const encoding = stageOf(origin)?.encoding;
  return encoding === "flags" || encoding === "buckets" || cutsIntoClasses(expression);
}

export function indexedLabel({ estimator, predictsAmount, plan, label }: Fit): Finding | undefined {
  if (!label || !predictsAmount) return undefined;
  const index = ancestry(new Lineage().of(plan, label.id), isRestated).find(
    (origin) => stageOf(origin)?.encoding === "index",
  );
  if (!index) return undefined;
  const source = index.inputs[0].attribute.name;
  const count = (label.metadata.ml_attr as { vals?: unknown[] } | undefined)?.vals?.length;
  const values = count ? `${whole(count)} distinct values` : "distinct values";
  return finding(
    "indexed-label",
    `${estimator} is fitted to \`${label.name}\`, which only numbers the ${values} of \`${source}\`, as a StringIndexer ranked them.`,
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

/** A fit's label and features, traced to their origins. */
interface Traced {
  readonly label: Attribute;
  readonly target: Origin;
  /** The label, and each column that it restates. */
  readonly forms: readonly Origin[];
  readonly inputs: readonly Origin[];
  /** The plan's column with this origin, if it still has one. */
  columnFor(origin: Origin): Attribute | undefined;
}

export async function labelLeak({ plan, features, label }: Fit, probe: Probe): Promise<Finding | undefined> {
  if (!label) return undefined;
  const lineage = new Lineage();
  const target = lineage.of(plan, label.id);
  const traced: Traced = {
    label,
    target,
    forms: ancestry(target, isRestated),
    inputs: featuresIn(lineage.of(plan, features.id)),
    columnFor: (origin) => plan.output.find(({ id }) => lineage.of(plan, id) === origin),
  };
  return featureFromLabel(traced) ?? labelFromFeature(traced) ?? nearCopy(traced, plan, probe);
}

function featureFromLabel({ label, target, forms, inputs, columnFor }: Traced): Finding | undefined {
  const leaky = inputs.findLast((input) => ancestry(input, readsOwnRow).some((origin) => forms.includes(origin)));
  if (!leaky) return undefined;
  const { name } = columnFor(leaky) ?? leaky.attribute;
  const says = (relation: string): Finding =>
    leak(`The feature \`${name}\` ${relation} the label \`${label.name}\`.`, name);
  if (leaky === target) return says("is");
  return says(forms.includes(leaky) ? "is another form of" : "is computed from");
}

function labelFromFeature({ label, forms, inputs, columnFor }: Traced): Finding | undefined {
  const deciders = forms.filter(isThresholded).flatMap((form) => ancestry(form.inputs[0], isRestated));
  const decider = inputs.find((input) => ancestry(input, isRestated).some((origin) => deciders.includes(origin)));
  if (!decider) return undefined;
  const { name } = columnFor(decider) ?? decider.attribute;
  return leak(`The label \`${label.name}\` is only a threshold on the feature \`${name}\`.`, name);
}

/** A column that shares its history with the label, as a lag does, is close to it on purpose. These share none. */
function unrelatedNumericFeatures({ target, inputs, columnFor }: Traced): Attribute[] {
  const history = ancestry(target).map(({ attribute }) => attribute.originalId);
  return inputs
    .filter((input) => isNumeric(input.attribute.type) && !stageOf(input))
    .filter((input) => ancestry(input).every(({ attribute }) => !history.includes(attribute.originalId)))
    .flatMap((input) => columnFor(input) ?? []);
}

async function nearCopy(traced: Traced, plan: Plan, probe: Probe): Promise<Finding | undefined> {
  const { label, inputs } = traced;
  const columns = unrelatedNumericFeatures(traced);
  if (columns.length === 0 || !isNumeric(label.type) || !probe.canRun(plan) || !probe.isQuick(plan)) return undefined;

  const { make } = probe;
  const y = make.cast(reference(label), DOUBLE);
  const xs = columns.map((column) => make.cast(reference(column), DOUBLE));
  const [rows, variance, ...figures] = await probe.figures(probe.firstRows(plan), [
    make("count", y),
    make("var_pop", y),
    ...xs.flatMap((x) => [make("regr_r2", y, x), make("var_pop", make("-", x, y))]),
  ]);
  if (rows < MIN_ROWS_TO_COMPARE || !(variance > 0)) return undefined;

  for (const [i, { name }] of columns.entries()) {
    const rSquared = figures[2 * i];
    const differenceVariance = figures[2 * i + 1];
    if (differenceVariance === null) continue;
    const differsLittle = differenceVariance < variance * COPY_VARIANCE_SHARE;
    const fitsAlone = inputs.length > 1 && rSquared > COPY_R_SQUARED;
    if (!differsLittle && !fitsAlone) continue;
    const correlation = Math.sqrt(rSquared).toFixed(6);
    return leak(
      `The feature \`${name}\` is all but a copy of the label \`${label.name}\`: over ${whole(rows)} rows their correlation is ${correlation}.`,
      name,
    );
  }
  return undefined;
}

export async function clusteredCopies({ plan, features, label }: Fit, probe: Probe): Promise<Finding | undefined> {
  if (label) return undefined;
  const lineage = new Lineage();
  const inputs = featuresIn(lineage.of(plan, features.id));
  for (const column of plan.output.filter(({ id }) => inputs.includes(lineage.of(plan, id)))) {
    const found = await fanOut(plan, reference(column), "cluster", [], probe);
    if (found) return found;
  }
  return undefined;
}
