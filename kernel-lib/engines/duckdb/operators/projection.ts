import { type Attribute, idsOf } from "../../../core/plan/attribute.js";
import { ascending } from "../../../core/plan/expression.js";
import type {
  FilterPlan,
  GeneratePlan,
  MapBatchesPlan,
  Plan,
  ProjectPlan,
  SubqueryPlan,
} from "../../../core/plan/plan.js";
import { hasTrait } from "../../../core/plan/plan-traits.js";
import { referencesOf } from "../../../core/plan/walk-expression.js";
import type { PlanCompiler } from "../compile-plan.js";
import { fuseStages } from "../fuse-stages.js";
import { readInOneBranch } from "../operand-order.js";
import { asSubquery, isPlainName, type Relation, type Requirements, requiredItems, withColumns } from "../relation.js";
import { partsUnfitForSubquery, subquerySql } from "./subquery.js";

/** The longest SQL that is inlined in a branch. It keeps a chain of withColumn calls from becoming one deep expression. */
const MAX_INLINED_LENGTH = 2000;

/** Whether the plan is a VALUES list, or what Spark folds into one. Spark computes those as written, unoptimised. */
export function isFoldedIntoValues(plan: Plan): boolean {
  if (plan.kind === "project" && plan.isInline) return true;
  return hasTrait(plan, "foldsIntoValues") && isFoldedIntoValues(plan.child);
}

export async function compileProject(
  plan: ProjectPlan,
  required: Requirements,
  compiler: PlanCompiler,
): Promise<Relation> {
  const items = requiredItems(plan.items, required);
  const expressions = items.map((item) => item.expression);
  const use = isFoldedIntoValues(plan) ? "as written" : undefined;
  const child = await compiler.compile(plan.child, { ...required, columns: idsOf(referencesOf(expressions)) });

  // A column that only one branch reads is computed there, as in Spark, and so cannot fail on the other rows.
  const inlined = use || compiler.isCorrelated(plan) ? new Set() : readInOneBranch(expressions);
  const canInline = ({ id }: Attribute): boolean => {
    const sql = child.columns.get(id) as string;
    return isPlainName(sql) || (inlined.has(id) && sql.length <= MAX_INLINED_LENGTH);
  };
  const computed = expressions.filter(({ kind }) => kind !== "column");
  const input = referencesOf(computed).every(canInline) ? child : asSubquery(child);
  return { ...input, columns: new Map(compiler.columns(items, input, use)) };
}

export async function compileFilter(
  plan: FilterPlan,
  required: Requirements,
  compiler: PlanCompiler,
): Promise<Relation> {
  const subqueries = predicateSubqueries(plan, required, compiler);
  const source = subqueries.at(-1)?.child ?? plan.child;
  const expressions = [plan.condition, ...subqueries.map((it) => it.call)];
  const child = await compiler.compileInput(source, required, expressions, idsOf(subqueries.map((it) => it.attribute)));
  // A predicate may fail on the rows that the one before it removes, so two are never merged.
  const input = child.where ? asSubquery(child) : child;

  const columns = new Map(input.columns);
  for (const { call, attribute } of subqueries) {
    columns.set(attribute.id, `(${await subquerySql(call, input, compiler)})`);
  }
  const use = isFoldedIntoValues(plan.child) ? "as written" : "condition";
  const where = compiler.expression(plan.condition, { ...input, columns }, use);
  return { ...input, where, inOrder: input.inOrder && subqueries.length === 0 };
}

/**
 * The subquery nodes straight below a filter whose results only its predicate reads, from the top. They are written
 * inside the predicate, where DuckDB can run them as semi joins.
 */
function predicateSubqueries(filter: FilterPlan, required: Requirements, compiler: PlanCompiler): SubqueryPlan[] {
  const neededAsColumns = idsOf(referencesOf(partsUnfitForSubquery(filter.condition)));
  const subqueries: SubqueryPlan[] = [];
  for (let plan = filter.child; plan.kind === "subquery"; plan = plan.child) {
    const { id } = plan.attribute;
    if (required.columns.has(id) || neededAsColumns.has(id) || compiler.context.isMaterialised(plan)) break;
    subqueries.push(plan);
    for (const read of referencesOf([plan.call])) neededAsColumns.add(read.id);
  }
  return subqueries;
}

export async function compileGenerate(
  plan: GeneratePlan,
  required: Requirements,
  compiler: PlanCompiler,
): Promise<Relation> {
  const { id } = plan.attribute;
  const child = await compiler.compileInput(plan.child, required, [plan.call]);
  const input = asSubquery(withColumns(child, [[id, compiler.expression(plan.call, child)]]));
  const list = input.columns.get(id);
  const { columns } = withColumns(input, [[id, `unnest(${list})`]]);
  const order = required.order ? [...input.order, ascending(`generate_subscripts(${list}, 1)`)] : [];
  return asSubquery({ from: input.from, columns, order });
}

export async function compileMapBatches(
  unfused: MapBatchesPlan,
  required: Requirements,
  compiler: PlanCompiler,
): Promise<Relation> {
  if (!required.columns.has(unfused.attribute.id)) return compiler.compile(unfused.child, required);
  // To fuse a stage whose column is also wanted above would run it twice.
  const isArgumentRequired = referencesOf(unfused.args).some(({ id }) => required.columns.has(id));
  const plan = isArgumentRequired ? unfused : fuseStages(unfused, (it) => compiler.context.isMaterialised(it));
  const input = await compiler.compileInput(plan.child, required, plan.args);
  const name = await compiler.context.defineFunction(plan);
  const args = plan.args.map((arg) => compiler.expression(arg, input));
  return asSubquery(withColumns(input, [[plan.attribute.id, `${name}(${args.join(", ")})`]]));
}
