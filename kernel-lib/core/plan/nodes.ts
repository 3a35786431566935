import { type Attribute, alter } from "./attribute.js";
import { type Expression, reference } from "./expression.js";
import type { Named, Plan, ProjectPlan } from "./plan.js";

type Fields<Node> = Node extends { kind: "local" | "snapshot" | "scan" | "deferred" | "range" | "union" }
  ? Node
  : Omit<Node, "output">;

/** Makes a node, working out its output from its other fields. */
export function node<Kind extends Plan["kind"]>(fields: Fields<Plan> & { kind: Kind }): Extract<Plan, { kind: Kind }> {
  const output = Object.freeze([...outputOf(fields)]);
  return Object.freeze({ ...fields, output }) as unknown as Extract<Plan, { kind: Kind }>;
}

function outputOf(plan: Fields<Plan>): readonly Attribute[] {
  const attributes = (items: readonly Named[]): Attribute[] => items.map((item) => item.attribute);
  switch (plan.kind) {
    case "local":
    case "snapshot":
    case "scan":
    case "deferred":
    case "range":
    case "union":
      return plan.output;
    case "project":
      return attributes(plan.items);
    case "aggregate":
      return attributes([...plan.keys, ...plan.aggregates]);
    case "window":
      return [...plan.child.output, ...attributes(plan.items)];
    case "subquery":
    case "generate":
    case "mapBatches":
      return [...plan.child.output, plan.attribute];
    case "join": {
      const { left, right, type } = plan;
      if (type === "semi" || type === "anti") return left.output;
      const side = ({ output }: Plan, mayBeMissing: boolean): readonly Attribute[] =>
        mayBeMissing ? output.map((attribute) => alter(attribute, { nullable: true })) : output;
      return [...side(left, type === "right" || type === "full"), ...side(right, type === "left" || type === "full")];
    }
    case "filter":
    case "sort":
    case "limit":
    case "distinct":
    case "sample":
    case "repartition":
      return plan.child.output;
  }
}

/** A column that passes through a node as it is. */
export function keep(attribute: Attribute): Named {
  return { attribute, expression: reference(attribute) };
}

export function project(child: Plan, items: readonly Named[], purpose?: ProjectPlan["purpose"]): ProjectPlan {
  const isDropped = ({ id }: Attribute): boolean => items.every((item) => item.attribute.id !== id);
  const hidden = purpose === "using" || purpose === "metadata" ? child.output.filter(isDropped) : undefined;
  return node({ kind: "project", child, items, purpose, hidden });
}

/** The plan with exactly these of its columns. */
export function narrow(plan: Plan, attributes: readonly Attribute[]): Plan {
  const isSame = attributes.length === plan.output.length && attributes.every((it, i) => it.id === plan.output[i].id);
  return isSame ? plan : project(plan, attributes.map(keep));
}

/** The plan's first columns, under other ids. */
export function relabel(plan: Plan, attributes: readonly Attribute[]): ProjectPlan {
  return project(
    plan,
    attributes.map((attribute, i) => ({ attribute, expression: reference(plan.output[i]) })),
    "alias",
  );
}

export function limit(child: Plan, count: number, offset = 0): Plan {
  return node({ kind: "limit", child, count, offset });
}

export function inputsOf(plan: Plan): readonly Plan[] {
  if (plan.kind === "join") return [plan.left, plan.right];
  if (plan.kind === "union") return plan.inputs;
  return "child" in plan ? [plan.child] : [];
}

/** The same node on other inputs. */
export function withInputs(plan: Plan, inputs: readonly Plan[]): Plan {
  if (inputs.every((input, i) => input === inputsOf(plan)[i])) return plan;
  if (plan.kind === "join") return node({ ...plan, left: inputs[0], right: inputs[1] });
  if (plan.kind === "union") return node({ ...plan, inputs });
  return "child" in plan ? node({ ...plan, child: inputs[0] }) : plan;
}

/** How many partitions the nearest `repartition` asked for, unless rows have been regrouped since. */
export function partitionCount(plan: Plan): number {
  if (plan.kind === "repartition") return plan.shuffles ? plan.count : Math.min(plan.count, partitionCount(plan.child));
  const keepsPartitions = ["project", "filter", "mapBatches", "generate", "sample"].includes(plan.kind);
  return keepsPartitions ? partitionCount(inputsOf(plan)[0]) : 1;
}

/** The expressions that a node evaluates on its inputs' columns. */
export function expressionsOf(plan: Plan): readonly Expression[] {
  switch (plan.kind) {
    case "project":
    case "window":
      return plan.items.map((item) => item.expression);
    case "aggregate":
      return [...plan.keys, ...plan.aggregates].map((item) => item.expression);
    case "filter":
    case "join":
      return plan.condition ? [plan.condition] : [];
    case "sort":
      return plan.order.map((order) => order.key);
    case "distinct":
      return plan.keys.map(reference);
    case "mapBatches":
      return plan.args;
    case "subquery":
    case "generate":
      return [plan.call];
    case "local":
    case "snapshot":
    case "scan":
    case "deferred":
    case "range":
    case "union":
    case "limit":
    case "sample":
    case "repartition":
      return [];
  }
}

/** The same node with each of its expressions rewritten. A window, an aggregate or a generator must stay one. */
export function mapExpressions(plan: Plan, rewrite: (expression: Expression) => Expression): Plan {
  const same = <Value extends Expression>(expression: Value): Value => rewrite(expression) as Value;
  const each = <Value extends Expression>(items: readonly Named<Value>[]): Named<Value>[] =>
    items.map(({ attribute, expression }) => ({ attribute, expression: same(expression) }));
  switch (plan.kind) {
    case "project":
      return node({ ...plan, items: each(plan.items) });
    case "window":
      return node({ ...plan, items: each(plan.items) });
    case "aggregate":
      return node({ ...plan, keys: each(plan.keys), aggregates: each(plan.aggregates) });
    case "filter":
      return node({ ...plan, condition: rewrite(plan.condition) });
    case "join":
      return node({ ...plan, condition: plan.condition && rewrite(plan.condition) });
    case "sort":
      return node({ ...plan, order: plan.order.map((it) => ({ ...it, key: rewrite(it.key) })) });
    case "mapBatches":
      return node({ ...plan, args: plan.args.map(same) });
    case "subquery":
      return node({ ...plan, call: same(plan.call) });
    case "generate":
      return node({ ...plan, call: same(plan.call) });
    case "local":
    case "snapshot":
    case "scan":
    case "deferred":
    case "range":
    case "union":
    case "limit":
    case "distinct":
    case "sample":
    case "repartition":
      return plan;
  }
}
