import type { StructType } from "../../core/plan/data-type.js";
import type { Expression, Literal } from "../../core/plan/expression.js";
import type {
  AggregatePlan,
  GeneratePlan,
  JoinType,
  Named,
  Plan,
  SamplePlan,
  SubqueryPlan,
} from "../../core/plan/plan.js";
import { isOrderable } from "../../core/plan/type-traits.js";
import { expressionMessage, literalMessage, orderMessage } from "./expression-message.js";
import {
  aliasMessage,
  callMessage,
  columnMessage,
  columnsMessage,
  labelled,
  type Message,
  nameOnCluster,
  projectMessage,
  textMessage,
} from "./message.js";

/** Gives the relation of a node's input, with its columns under their names on the cluster. */
export type Compile = (plan: Plan) => Promise<Message>;

const JOINS: Record<JoinType, string> = {
  ...{ inner: "INNER", cross: "CROSS", left: "LEFT_OUTER", right: "RIGHT_OUTER", full: "FULL_OUTER" },
  ...{ semi: "LEFT_SEMI", anti: "LEFT_ANTI" },
};

const MAX_LIMIT = 2 ** 31 - 1;

let lastPlanId = 0;
export const newPlanId = (): string => String(++lastPlanId);

/** One node as a Connect relation. It must be one that the cluster can run. */
export async function relationOf(plan: Plan, compile: Compile): Promise<Message> {
  switch (plan.kind) {
    case "local":
    case "snapshot":
    case "scan":
    case "mapBatches":
      throw new Error(`A ${plan.kind} node runs on the client.`);
    case "deferred":
      return compile(plan.resolve());
    case "range":
      return labelled(
        { range: { start: String(plan.start), end: String(plan.end), step: String(plan.step) } },
        plan.output,
      );
    case "project":
      return projectMessage(await compile(plan.child), itemsOf(plan.items));
    case "window":
      return projectMessage(await compile(plan.child), [...columnsMessage(plan.child.output), ...itemsOf(plan.items)]);
    case "filter":
      return { filter: { input: await compile(plan.child), condition: expressionMessage(plan.condition) } };
    case "sort": {
      // Spark would take a whole number for a column's position.
      const order = plan.order.filter(({ key }) => key.kind !== "literal").map(orderMessage);
      const input = await compile(plan.child);
      return order.length ? { sort: { input, order, isGlobal: true } } : input;
    }
    case "limit": {
      const all = await compile(plan.child);
      const input = plan.offset > 0 ? { offset: { input: all, offset: plan.offset } } : all;
      return plan.count <= MAX_LIMIT ? { limit: { input, limit: plan.count } } : input;
    }
    case "distinct": {
      const input = await compile(plan.child);
      const columnNames = [...new Set(plan.keys.map(nameOnCluster))];
      if (columnNames.length === 0) return { limit: { input, limit: 1 } };
      // SQL's DISTINCT is a group-by to Spark, which can run inside a correlated subquery where a deduplication cannot.
      const isWhole = plan.output.every((it) => columnNames.includes(nameOnCluster(it)) && isOrderable(it.type));
      if (!isWhole) return { deduplicate: { input, columnNames } };
      const groups = {
        aggregate: { input, groupType: "GROUP_TYPE_GROUPBY", groupingExpressions: columnNames.map(columnMessage) },
      };
      return projectMessage(groups, columnsMessage(plan.output));
    }
    case "join": {
      const left = await compile(plan.left);
      const right = await compile(plan.right);
      const condition = plan.condition && { joinCondition: expressionMessage(plan.condition) };
      return { join: { left, right, joinType: `JOIN_TYPE_${JOINS[plan.type]}`, ...condition } };
    }
    case "union": {
      const inputs: Message[] = [];
      for (const input of plan.inputs) inputs.push(projectMessage(await compile(input), columnsMessage(input.output)));
      return labelled(unionOf(inputs), plan.output);
    }
    case "repartition":
      return { repartition: { input: await compile(plan.child), numPartitions: plan.count, shuffle: plan.shuffles } };
    case "aggregate":
      return aggregate(plan, await compile(plan.child));
    case "sample":
      return sample(plan, compile);
    case "generate":
      return generate(plan, await compile(plan.child));
    case "subquery":
      return subquery(plan, compile);
  }
}

function itemsOf(items: readonly Named[]): Message[] {
  const names = items.map(({ attribute }) => nameOnCluster(attribute));
  return items.map(({ attribute, expression }, i) => {
    const value = expressionMessage(expression);
    if (expression.kind === "column" && expression.attribute.id === attribute.id) return value;
    return aliasMessage(value, names.indexOf(names[i]) === i ? names[i] : `_spare${i}`);
  });
}

/** A balanced tree, since a message may be only so deep. */
function unionOf(inputs: readonly Message[]): Message {
  if (inputs.length === 1) return inputs[0];
  const [leftInput, rightInput] = [inputs.slice(0, inputs.length >> 1), inputs.slice(inputs.length >> 1)].map(unionOf);
  return { setOp: { leftInput, rightInput, setOpType: "SET_OP_TYPE_UNION", isAll: true } };
}

function aggregate({ child, keys, aggregates, output }: AggregatePlan, rows: Message): Message {
  const keyNames = keys.map((_, i) => `_key${i}`);
  const input = projectMessage(rows, [
    ...columnsMessage(child.output),
    ...keys.map(({ expression }, i) => aliasMessage(expressionMessage(expression), keyNames[i])),
  ]);
  const grouping = { input, groupType: "GROUP_TYPE_GROUPBY", groupingExpressions: keyNames.map(columnMessage) };
  return labelled({ aggregate: { ...grouping, aggregateExpressions: itemsOf(aggregates) } }, output);
}

async function sample({ child, lower, upper, seed, splits }: SamplePlan, compile: Compile): Promise<Message> {
  // Spark sorts a split's rows within each partition. A sort of them all would deal them out anew for each part.
  const input = await compile(splits && child.kind === "sort" ? child.child : child);
  return {
    sample: { input, lowerBound: lower, upperBound: upper, seed: String(seed), deterministicOrder: Boolean(splits) },
  };
}

function generate({ child, call, attribute }: GeneratePlan, input: Message): Message {
  const withResult = (rows: Message, result: Message): Message =>
    projectMessage(rows, [...columnsMessage(child.output), aliasMessage(result, nameOnCluster(attribute))]);
  const [source] = call.args;
  if (source.kind === "call" && source.name === "poisson copies") {
    const [seed, mean] = source.args.map(constantIn);
    const drawn = { sample: { input, upperBound: Number(mean), withReplacement: true, seed: String(seed) } };
    return withResult(drawn, { literal: literalMessage({ value: null, type: attribute.type }) });
  }
  const { names } = attribute.type as StructType;
  const parts = names.map((_, i) => `_part${i}`);
  const rows = projectMessage(input, [...columnsMessage(child.output), aliasMessage(expressionMessage(call), parts)]);
  return withResult(
    rows,
    callMessage("named_struct", ...names.flatMap((name, i) => [textMessage(name), columnMessage(parts[i])])),
  );
}

const constantIn = (it: Expression): Literal["value"] =>
  it.kind === "cast" ? constantIn(it.child) : (it as Literal).value;

async function subquery({ child, call, attribute }: SubqueryPlan, compile: Compile): Promise<Message> {
  const columns = columnsMessage(child.output);
  // The subquery finds these by name, since it has no column of its own that is called so.
  const bound = call.bindings.map((it) => aliasMessage(expressionMessage(it.expression), nameOnCluster(it)));
  const input = projectMessage(await compile(child), [...columns, ...bound]);
  const planId = newPlanId();
  const query = { ...projectMessage(await compile(call.query), columnsMessage(call.query.output)), common: { planId } };
  const subqueryExpression = {
    planId,
    subqueryType: `SUBQUERY_TYPE_${call.form.toUpperCase()}`,
    inSubqueryValues: call.values.map(expressionMessage),
  };
  const root = projectMessage(input, [...columns, aliasMessage({ subqueryExpression }, nameOnCluster(attribute))]);
  return { withRelations: { root, references: [query] } };
}
