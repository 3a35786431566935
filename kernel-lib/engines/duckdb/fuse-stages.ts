import { newAttribute } from "../../core/plan/attribute.js";
import { type ColumnBatch, type ColumnData, columnKindOf } from "../../core/plan/column-batch.js";
import type { Expression } from "../../core/plan/expression.js";
import { expressionsOf, project } from "../../core/plan/nodes.js";
import type { MapBatchesPlan, Plan } from "../../core/plan/plan.js";
import { referencesOf } from "../../core/plan/walk-expression.js";
import { vectorColumnOf } from "../../core/values/column-values.js";
import type { Vector } from "../../core/values/vector.js";
import { fingerprint } from "../../query/functions/fingerprint.js";

// Operator fusion for ML stages: a column that one stage makes and only the next reads never enters DuckDB.

type IsMaterialised = (plan: Plan) => boolean;
type BatchStep = (batch: ColumnBatch) => ColumnBatch;

/** Expressions, split into what DuckDB computes and the stages that JavaScript then runs on its batches. */
interface Split {
  readonly sqlInputs: readonly Expression[];
  readonly runStages: BatchStep;
}

/** The stage that makes an expression's value, if only projections and other scripts lie between it and `top`. */
function fusableStageOf(top: Plan, expression: Expression, isMaterialised: IsMaterialised): MapBatchesPlan | undefined {
  const isIdentityCast = expression.kind === "cast" && expression.child.type.equals(expression.type);
  let value: Expression | undefined = isIdentityCast ? expression.child : expression;
  let plan = top;
  while (value?.kind === "column" && !isMaterialised(plan) && (plan.kind === "project" || plan.kind === "mapBatches")) {
    const id: number = value.attribute.id;
    if (plan.kind === "project") value = plan.items.find((item) => item.attribute.id === id)?.expression;
    else if (plan.attribute.id === id) return canFuse(plan, top) ? plan : undefined;
    plan = plan.child;
  }
  return undefined;
}

function canFuse({ script, args, attribute }: MapBatchesPlan, top: Plan): boolean {
  if (!script.stage || args.length === 0) return false;
  if (attribute.type.kind !== "vector" && attribute.type.kind !== "double") return false;
  // The stage will run above `top`, so its inputs must reach there.
  return referencesOf(args).every((input) => top.output.some(({ id }) => id === input.id));
}

/** A script may give any column as plain values, but the next expects typed arrays, as DuckDB would give it. */
function inEngineForm(column: ColumnData, { attribute }: MapBatchesPlan): ColumnData {
  if (column.kind !== "values") return column;
  if (columnKindOf(attribute.type) === "vectors") return vectorColumnOf(column.values as (Vector | null)[]);
  const nulls = column.values.includes(null)
    ? Uint8Array.from(column.values, (value) => Number(value === null))
    : undefined;
  return { kind: "numbers", values: Float64Array.from(column.values as number[]), nulls };
}

/** `expressions` are over the columns of `plan`. The result is `undefined` if no stage can be taken out of them. */
function splitOffStages(
  plan: Plan,
  expressions: readonly Expression[],
  isMaterialised: IsMaterialised,
): Split | undefined {
  const sqlInputs: Expression[] = [];
  let hasStage = false;
  const evaluatorOf = (expression: Expression): ((batch: ColumnBatch) => ColumnData) => {
    const stage = fusableStageOf(plan, expression, isMaterialised);
    if (!stage) {
      const position = sqlInputs.length;
      sqlInputs.push(expression);
      return ({ columns }) => columns[position];
    }
    hasStage = true;
    const stageInputs = batchStepOf(stage.args);
    return (batch) => inEngineForm(stage.script.compute(stageInputs(batch)), stage);
  };
  const batchStepOf = (outputs: readonly Expression[]): BatchStep => {
    const evaluators = outputs.map(evaluatorOf);
    return (batch) => ({ length: batch.length, columns: evaluators.map((evaluate) => evaluate(batch)) });
  };
  const runStages = batchStepOf(expressions);
  return hasStage ? { sqlInputs, runStages } : undefined;
}

/** For a query's last projection: the plan that DuckDB runs, and the stages to run on each batch of its result. */
export function splitOffFinalStages(
  plan: Plan,
  isMaterialised: IsMaterialised,
): { sqlPlan: Plan; runStages: BatchStep } {
  const unsplit = { sqlPlan: plan, runStages: (batch: ColumnBatch): ColumnBatch => batch };
  if (plan.kind !== "project" || isMaterialised(plan)) return unsplit;
  const split = splitOffStages(plan.child, expressionsOf(plan), isMaterialised);
  if (!split) return unsplit;
  const items = split.sqlInputs.map((expression) => ({
    attribute: newAttribute("input", expression.type),
    expression,
  }));
  return { sqlPlan: project(plan.child, items), runStages: split.runStages };
}

/** DuckDB never forgets a function, so a node that is fused in the same way again must give the same node. */
const fusedNodes = new WeakMap<MapBatchesPlan, Map<string, MapBatchesPlan>>();

/** The node, with the stages that feed it as part of its own script. */
export function fuseStages(plan: MapBatchesPlan, isMaterialised: IsMaterialised): MapBatchesPlan {
  const split = plan.script.stage && splitOffStages(plan.child, plan.args, isMaterialised);
  if (!split) return plan;
  const byInputs = fusedNodes.get(plan) ?? new Map<string, MapBatchesPlan>();
  fusedNodes.set(plan, byInputs);

  const key = split.sqlInputs.map(fingerprint).join();
  const compute = (batch: ColumnBatch): ColumnData => plan.script.compute(split.runStages(batch));
  const fused = byInputs.get(key) ?? { ...plan, args: split.sqlInputs, script: { ...plan.script, compute } };
  byInputs.set(key, fused);
  return fused;
}
