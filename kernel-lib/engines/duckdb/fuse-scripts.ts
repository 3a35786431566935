import { newAttribute } from "../../core/plan/attribute.js";
import { type ColumnBatch, type ColumnData, columnKindOf } from "../../core/plan/column-batch.js";
import type { Expression } from "../../core/plan/expression.js";
import { inputsOf, project } from "../../core/plan/nodes.js";
import type { MapBatchesPlan, Plan } from "../../core/plan/plan.js";
import { fingerprint, referencesOf } from "../../core/plan/walk-expression.js";
import { vectorColumnOf } from "../../core/values/column-values.js";
import type { Vector } from "../../core/values/vector.js";

// A column that one ML stage makes and only the next one reads need not go into DuckDB and out again.

/** Expressions for DuckDB to compute, and the JavaScript that turns those into the columns that were asked for. */
export interface Unfolded {
  readonly args: readonly Expression[];
  finish(batch: ColumnBatch): ColumnBatch;
}

/** The stage's node that makes a column, if the column comes up from it as it is and its inputs come with it. */
function stageBehind(top: Plan, expression: Expression, isStored: (plan: Plan) => boolean): MapBatchesPlan | undefined {
  const read =
    expression.kind === "cast" && expression.child.type.equals(expression.type) ? expression.child : expression;
  let [plan, wanted]: [Plan, Expression | undefined] = [top, read];
  while (wanted?.kind === "column" && !isStored(plan) && (plan.kind === "project" || plan.kind === "mapBatches")) {
    const { id }: { id: number } = wanted.attribute;
    if (plan.kind === "project") wanted = plan.items.find((item) => item.attribute.id === id)?.expression;
    else if (plan.attribute.id === id) {
      const isInReach = referencesOf(plan.args).every((input) => top.output.some((it) => it.id === input.id));
      return plan.script.stage &&
        isInReach &&
        plan.args.length > 0 &&
        /^(vector|double)$/.test(plan.attribute.type.kind)
        ? plan
        : undefined;
    }
    plan = plan.child;
  }
  return undefined;
}

/** A script may give any column as values, where the next expects the engine's form. */
function inEngineForm(column: ColumnData, { attribute }: MapBatchesPlan): ColumnData {
  if (column.kind !== "values") return column;
  if (columnKindOf(attribute.type) === "vectors") return vectorColumnOf(column.values as (Vector | null)[]);
  const nulls = column.values.includes(null)
    ? Uint8Array.from(column.values, (value) => Number(value === null))
    : undefined;
  return { kind: "numbers", values: Float64Array.from(column.values as number[]), nulls };
}

/** Splits expressions over a plan's columns into what DuckDB computes, and the stages that can follow it directly. */
function unfold(plan: Plan, expressions: readonly Expression[], isStored: (plan: Plan) => boolean): Unfolded {
  const args: Expression[] = [];
  const partOf = (expression: Expression): ((batch: ColumnBatch) => ColumnData) => {
    const stage = stageBehind(plan, expression, isStored);
    if (!stage) {
      const at = args.push(expression) - 1;
      return ({ columns }) => columns[at];
    }
    const inputs = stage.args.map(partOf);
    return (batch) =>
      inEngineForm(stage.script.compute({ length: batch.length, columns: inputs.map((input) => input(batch)) }), stage);
  };
  const parts = expressions.map(partOf);
  return { args, finish: (batch) => ({ length: batch.length, columns: parts.map((part) => part(batch)) }) };
}

const isUnchanged = ({ args }: Unfolded, expressions: readonly Expression[]): boolean =>
  args.length === expressions.length && args.every((arg, i) => arg === expressions[i]);

/** A select list as the plan that DuckDB runs, and what is left to do with each of its batches. */
export function withStagesOnTop(
  plan: Plan,
  isStored: (plan: Plan) => boolean,
): { rows: Plan; finish: Unfolded["finish"] } {
  const expressions = plan.kind === "project" && !isStored(plan) ? plan.items.map((item) => item.expression) : [];
  const unfolded = unfold(inputsOf(plan)[0] ?? plan, expressions, isStored);
  if (plan.kind !== "project" || isUnchanged(unfolded, expressions)) return { rows: plan, finish: (batch) => batch };
  const items = unfolded.args.map((expression) => ({ attribute: newAttribute("input", expression.type), expression }));
  return { rows: project(plan.child, items), finish: unfolded.finish };
}

const fused = new WeakMap<MapBatchesPlan, Map<string, MapBatchesPlan>>();

/** The node, with the stages that feed it as part of its own script. */
export function fuseScripts(plan: MapBatchesPlan, isStored: (plan: Plan) => boolean): MapBatchesPlan {
  const unfolded = unfold(plan.child, plan.args, isStored);
  if (!plan.script.stage || isUnchanged(unfolded, plan.args)) return plan;
  // The same node each time, since DuckDB never forgets a function.
  const known = fused.get(plan) ?? new Map<string, MapBatchesPlan>();
  const key = unfolded.args.map(fingerprint).join();
  fused.set(plan, known);
  const compute = (batch: ColumnBatch): ColumnData => plan.script.compute(unfolded.finish(batch));
  if (!known.has(key)) known.set(key, { ...plan, args: unfolded.args, script: { ...plan.script, compute } });
  return known.get(key) as MapBatchesPlan;
}
