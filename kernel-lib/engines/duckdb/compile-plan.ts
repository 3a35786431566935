import { type Attribute, idsOf } from "../../core/plan/attribute.js";
import { ascending, type Expression, type SortOrder } from "../../core/plan/expression.js";
import { isCorrelated } from "../../core/plan/outer-references.js";
import type {
  AggregatePlan,
  DistinctPlan,
  FilterPlan,
  GeneratePlan,
  JoinPlan,
  JoinType,
  LimitPlan,
  MapBatchesPlan,
  Named,
  Plan,
  ProjectPlan,
  RangePlan,
  SamplePlan,
  SubqueryPlan,
  UnionPlan,
  WindowPlan,
} from "../../core/plan/plan.js";
import { referencesOf } from "../../core/plan/walk-expression.js";
import { groupKey, orderKey } from "../../query/functions/sql-forms/order-key-sql.js";
import { definitionOf } from "../../query/functions/table.js";
import { decorrelatable } from "./correlated-plans.js";
import { type ExpressionContext, expressionSql, seesTies, type Use } from "./expression-sql.js";
import { fuseScripts } from "./fuse-scripts.js";
import { readInOneBranch } from "./operand-order.js";
import {
  isPlainName,
  newAlias,
  orderClause,
  orderList,
  type Relation,
  seal,
  selectFrom,
  withSingleKey,
} from "./relation.js";
import { sampleCondition } from "./sample-condition.js";
import { scanFile } from "./scan-file.js";
import { typeName } from "./sql-text.js";
import { innerParts, subquerySql } from "./subquery-sql.js";

/** What the node above wants of a plan. Whatever it does not want is never computed or sorted. */
export interface Demand {
  readonly columns: ReadonlySet<number>;
  readonly order: boolean;
}

/** A plan's rows, kept in a table whose columns are `f0`, `f1`… and whose `rowid` is their position. */
export interface StoredTable {
  readonly name: string;
  readonly rowCount: number;
}

/** What compiling needs from the database. */
export interface Workspace extends ExpressionContext {
  /** Whether the plan's rows are to be read from a table. */
  isStored(plan: Plan): boolean;
  store(plan: Plan): Promise<StoredTable>;
  /** The name of a SQL function that runs the node's JavaScript. */
  register(plan: MapBatchesPlan): Promise<string>;
  /** Resolves when DuckDB knows every function that `javascript` has named. */
  registered(): Promise<unknown>;
}

const JOINS: Record<JoinType, string> = {
  ...{ inner: "JOIN", cross: "JOIN", left: "LEFT JOIN", right: "RIGHT JOIN", full: "FULL JOIN" },
  ...{ semi: "SEMI JOIN", anti: "ANTI JOIN" },
};

/** It keeps a long chain of withColumn calls from becoming one deep expression. */
const MAX_DEFERRED_LENGTH = 2000;

/** Turns plans into DuckDB's SQL. */
export class PlanCompiler {
  /** `outer` is the SQL of a subquery's outer references, by id. */
  constructor(
    private readonly workspace: Workspace,
    private readonly outer: ReadonlyMap<number, string> = new Map(),
  ) {}

  /** A statement that gives the plan's columns, as `f0`, `f1`…. With `afresh`, not from the plan's own table. */
  async statement(plan: Plan, ordered: boolean, afresh = false): Promise<string> {
    const demand = { columns: idsOf(plan.output), order: ordered };
    const relation = await (afresh ? this.compute(plan, demand) : this.compile(plan, demand));
    await this.workspace.registered();
    // Results are read as raw memory, so each column must have exactly its type.
    const items = plan.output.map(
      ({ id, type }, i) => `CAST(${relation.columns.get(id)} AS ${typeName(type)}) AS f${i}`,
    );
    return selectFrom(relation, items) + orderClause(relation);
  }

  private async compile(plan: Plan, demand: Demand): Promise<Relation> {
    const relation = this.workspace.isStored(plan) ? await this.read(plan) : await this.compute(plan, demand);
    const columns = new Map([...relation.columns].filter(([id]) => demand.columns.has(id)));
    // DuckDB runs a correlated plan as a join, which may reorder the rows.
    const inOrder = relation.inOrder && !this.isCorrelated(plan);
    return { ...relation, columns, order: demand.order ? relation.order : [], inOrder };
  }

  private isCorrelated(plan: Plan): boolean {
    return this.outer.size > 0 && isCorrelated(plan);
  }

  /** A node's input, with the columns that pass through it, and with plain names for those that `expressions` read. */
  private async input(
    plan: Plan,
    demand: Demand,
    expressions: readonly Expression[],
    absent?: ReadonlySet<number>,
  ): Promise<Relation> {
    const read = idsOf(referencesOf(expressions).filter(({ id }) => !absent?.has(id)));
    const relation = await this.compile(plan, { ...demand, columns: new Set([...demand.columns, ...read]) });
    return [...read].every((id) => isPlainName(relation.columns.get(id) ?? "absent")) ? relation : seal(relation);
  }

  private sql(expression: Expression, input: Pick<Relation, "columns" | "order">, use?: Use): string {
    const columns = this.outer.size > 0 ? new Map([...input.columns, ...this.outer]) : input.columns;
    return expressionSql(expression, { ...input, columns }, this.workspace, use);
  }

  private columnsOf(items: readonly Named[], input: Relation, use?: Use): [number, string][] {
    return items.map(({ attribute, expression }) => [attribute.id, this.sql(expression, input, use)]);
  }

  private keysOf(order: readonly SortOrder[], input: Relation, use?: Use): SortOrder<string>[] {
    return order.map((it) => ({ ...it, key: orderKey(this.sql(it.key, input, use), it.key.type) }));
  }

  private async compute(plan: Plan, demand: Demand): Promise<Relation> {
    switch (plan.kind) {
      case "local":
      case "snapshot":
        return this.read(plan);
      case "deferred":
        return this.compile(plan.resolve(), demand);
      case "scan":
        return scanFile(plan, this.workspace.failures);
      case "range":
        return range(plan);
      case "project":
        return this.project(plan, demand);
      case "filter":
        return this.filter(plan, demand);
      case "sort": {
        if (!demand.order) return this.compile(plan.child, demand);
        const input = await this.input(
          plan.child,
          demand,
          plan.order.map((it) => it.key),
        );
        return { ...input, order: [...this.keysOf(plan.order, input), ...input.order], inOrder: false };
      }
      case "limit":
        return this.limit(plan, demand);
      case "aggregate":
        return this.aggregate(plan, demand);
      case "window":
        return this.window(plan, demand);
      case "join":
        return this.join(plan, demand);
      case "distinct":
        return this.distinct(plan, demand);
      case "union":
        return this.union(plan, demand);
      case "sample":
        return this.sample(plan);
      case "mapBatches":
        return this.mapBatches(plan, demand);
      case "subquery":
        return this.subquery(plan, demand);
      case "generate":
        return this.generate(plan, demand);
      case "repartition":
        return this.compile(plan.child, demand);
    }
  }

  private async read(plan: Plan): Promise<Relation> {
    const { name } = await this.workspace.store(plan);
    const alias = newAlias();
    const isPosition = (i: number): boolean => plan.kind === "snapshot" && i === plan.output.length - 1;
    const columns = new Map(plan.output.map(({ id }, i) => [id, `${alias}.${isPosition(i) ? "rowid" : `f${i}`}`]));
    return { from: `${name} AS ${alias}`, columns, order: [ascending(`${alias}.rowid`)], inOrder: true };
  }

  private async project(plan: ProjectPlan, demand: Demand): Promise<Relation> {
    const items = wanted(plan.items, demand);
    const expressions = items.map((item) => item.expression);
    const use = readsInlineRows(plan) ? "as written" : undefined;
    const open = await this.compile(plan.child, { ...demand, columns: idsOf(referencesOf(expressions)) });
    // A column that only one branch reads is computed there, as in Spark, and so cannot fail on the other rows.
    const deferred = use || this.isCorrelated(plan) ? new Set() : readInOneBranch(expressions);
    const isReady = ({ id }: Attribute): boolean => {
      const sql = open.columns.get(id) as string;
      return isPlainName(sql) || (deferred.has(id) && sql.length <= MAX_DEFERRED_LENGTH);
    };
    const input = referencesOf(expressions.filter(({ kind }) => kind !== "column")).every(isReady) ? open : seal(open);
    return { ...input, columns: new Map(this.columnsOf(items, input, use)) };
  }

  private async filter({ child, condition }: FilterPlan, demand: Demand): Promise<Relation> {
    // A subquery that only the condition reads is written inside it, where DuckDB can run it as a semi join.
    const subqueries: SubqueryPlan[] = [];
    const buried = idsOf(referencesOf(innerParts(condition)));
    let rows = child;
    const isOnlyTested = (plan: SubqueryPlan): boolean =>
      !demand.columns.has(plan.attribute.id) &&
      !this.workspace.isStored(plan) &&
      !buried.has(plan.attribute.id) &&
      !idsOf(referencesOf(subqueries.map((it) => it.call))).has(plan.attribute.id);
    for (; rows.kind === "subquery" && isOnlyTested(rows); rows = rows.child) subqueries.push(rows);

    const open = await this.input(
      rows,
      demand,
      [condition, ...subqueries.map((it) => it.call)],
      idsOf(subqueries.map((it) => it.attribute)),
    );
    // A condition may fail on the rows that the one before it removes, so they are never merged.
    const input = open.where ? seal(open) : open;
    const columns = new Map(input.columns);
    for (const { call, attribute } of subqueries) columns.set(attribute.id, `(${await this.subquerySql(call, input)})`);
    return {
      ...input,
      where: this.sql(condition, { ...input, columns }, readsInlineRows(child) ? "as written" : "condition"),
      inOrder: input.inOrder && subqueries.length === 0,
    };
  }

  private async sample(plan: SamplePlan): Promise<Relation> {
    const { rowCount } = await this.workspace.store(plan.child);
    const input = await this.read(plan.child);
    return { ...input, where: sampleCondition(plan, input.order[0].key, rowCount) };
  }

  private async limit({ child, count, offset }: LimitPlan, demand: Demand): Promise<Relation> {
    const input = await this.compile(child, { ...demand, order: true });
    if (this.isCorrelated(child)) {
      // DuckDB gives no rows for a correlated OFFSET that has no LIMIT.
      const position = runningCount(orderClause(input));
      const range = Number.isFinite(count) ? `BETWEEN ${offset + 1} AND ${offset + count}` : `> ${offset}`;
      return seal(input, ` QUALIFY ${position} ${range}`);
    }
    return seal(input, `${orderClause(input)} LIMIT ${Number.isFinite(count) ? count : "ALL"} OFFSET ${offset}`);
  }

  private async aggregate(plan: AggregatePlan, demand: Demand): Promise<Relation> {
    const aggregates = wanted(plan.aggregates, demand);
    const order = aggregates.some(({ expression }) => definitionOf(expression.name).ordered);
    const expressions = [...plan.keys, ...aggregates].map((item) => item.expression);
    const open = await this.input(plan.child, { columns: new Set(), order }, expressions);
    const grouped = this.columnsOf(plan.keys, open).map(
      ([id, sql], i) => [id, groupKey(sql, plan.keys[i].attribute.type)] as const,
    );
    const input = seal({ ...open, columns: new Map([...open.columns, ...grouped]) });

    const keys = plan.keys.map(({ attribute }): [number, string] => [
      attribute.id,
      input.columns.get(attribute.id) as string,
    ]);
    const names = keys.map(([, name]) => name);
    const columns = new Map([...keys, ...this.columnsOf(aggregates, input)]);
    return seal({ from: input.from, columns, order: names.map(ascending) }, ` GROUP BY ${names.join(", ") || "()"}`);
  }

  private async window(plan: WindowPlan, demand: Demand): Promise<Relation> {
    const items = wanted(plan.items, demand);
    const { partitionBy, orderBy } = plan.items[0].expression;
    const keys = demand.order ? [...partitionBy.map(ascending), ...orderBy] : [];
    const order = demand.order || items.some((item) => seesTies(item.expression));
    const expressions = [...items.map((item) => item.expression), ...keys.map((it) => it.key)];
    const input = await this.input(plan.child, { ...demand, order }, expressions);
    // Spark computes the arguments and keys of all its windows in one select below them.
    let rows = plan.child;
    while (rows.kind === "window") rows = rows.child;
    const use = readsInlineRows(rows) ? "as written" : undefined;
    const columns = new Map([...input.columns, ...this.columnsOf(items, input, use)]);
    return seal({ ...input, columns, order: [...this.keysOf(keys, input, use), ...input.order], inOrder: false });
  }

  private async join(plan: JoinPlan, demand: Demand): Promise<Relation> {
    const keepsRight = plan.type !== "semi" && plan.type !== "anti";
    const columns = new Set([...demand.columns, ...idsOf(referencesOf(plan.condition ? [plan.condition] : []))]);
    const side = (input: Plan, order: boolean): Promise<Relation> =>
      this.compile(input, { columns: new Set([...idsOf(input.output)].filter((id) => columns.has(id))), order });

    // This key is null where the left row is missing, which puts the right side's unmatched rows last.
    const mayMissLeft = demand.order && (plan.type === "right" || plan.type === "full");
    const present = mayMissLeft ? [{ key: "CAST(1 AS TINYINT)", descending: false, nullsFirst: false }] : [];
    const open = await side(plan.left, demand.order);
    const keyed = { ...open, order: [...present, ...open.order] };
    // Joins that stay in one FROM clause can be put in the best order together.
    const isFlat = !open.where && [...open.columns.values(), ...keyed.order.map((it) => it.key)].every(isPlainName);
    const left = isFlat ? keyed : seal(keyed);
    const right = seal(await side(plan.right, demand.order && keepsRight));

    const both = new Map([...left.columns, ...right.columns]);
    const condition = plan.condition ? this.sql(plan.condition, { columns: both, order: [] }, "condition") : "true";
    const from = `${left.from} ${JOINS[plan.type]} ${right.from} ON ${condition}`;
    return { from, columns: keepsRight ? both : left.columns, order: [...left.order, ...right.order] };
  }

  private async distinct({ child, keys }: DistinctPlan, demand: Demand): Promise<Relation> {
    const keyIds = idsOf(keys);
    const readsOthers = [...idsOf(child.output)].some((id) => demand.columns.has(id) && !keyIds.has(id));
    const order = demand.order || readsOthers || keys.length === 0;
    const open = await this.compile(child, { columns: new Set([...demand.columns, ...keyIds]), order });
    const grouped = keys.map(({ id, type }) => [id, groupKey(open.columns.get(id) as string, type)] as const);
    const input = seal({ ...open, columns: new Map([...open.columns, ...grouped]) });
    const names = [...keyIds].map((id) => input.columns.get(id)).join(", ");

    if (names && !readsOthers && (!order || (input.inOrder && input.order.length === 1))) {
      const firsts = input.order.map((it) => ({ ...it, key: `${it.descending ? "max" : "min"}(${it.key})` }));
      return seal({ ...input, order: firsts, inOrder: false }, ` GROUP BY ${names}`);
    }
    const window = `${names && `PARTITION BY ${names}`}${input.order.length ? ` ORDER BY ${orderList(input.order)}` : ""}`;
    const position = this.isCorrelated(child) ? runningCount(window) : `row_number() OVER (${window})`;
    return seal({ ...input, inOrder: false }, ` QUALIFY ${position} = 1`);
  }

  private async union({ inputs, output }: UnionPlan, demand: Demand): Promise<Relation> {
    const positions = [...output.keys()].filter((i) => demand.columns.has(output[i].id));
    const branches: string[] = [];
    for (const [index, input] of inputs.entries()) {
      const ids = positions.map((i) => input.output[i].id);
      const open = await this.compile(input, { ...demand, columns: new Set(ids) });
      const relation = demand.order ? withSingleKey(open) : open;
      const keys = demand.order ? [`${index} AS branch`, `${relation.order[0].key} AS place`] : [];
      branches.push(
        `(${selectFrom(relation, [...ids.map((id, i) => `${relation.columns.get(id)} AS f${i}`), ...keys])})`,
      );
    }
    const alias = newAlias();
    return {
      from: `(${branches.join(" UNION ALL ")}) AS ${alias}`,
      columns: new Map(positions.map((position, i) => [output[position].id, `${alias}.f${i}`])),
      order: [ascending(`${alias}.branch`), ascending(`${alias}.place`)],
    };
  }

  private async subquery({ child, call, attribute }: SubqueryPlan, demand: Demand): Promise<Relation> {
    if (!demand.columns.has(attribute.id)) return this.compile(child, demand);
    const input = seal(await this.input(child, demand, [call]));
    const sql = await this.subquerySql(call, input);
    // DuckDB runs a subquery as a join, which may reorder the rows.
    return seal({ ...input, columns: new Map([...input.columns, [attribute.id, sql]]), inOrder: false });
  }

  private async subquerySql(call: SubqueryPlan["call"], input: Relation): Promise<string> {
    const outer = new Map(call.bindings.map(({ id, expression }) => [id, `(${this.sql(expression, input)})`]));
    const columns = idsOf(call.form === "exists" ? [] : call.query.output);
    const compiler = new PlanCompiler(this.workspace, outer);
    const rows = seal(await compiler.compile(decorrelatable(call.query, this.workspace), { columns, order: false }));
    return subquerySql(
      call,
      call.values.map((value) => this.sql(value, input)),
      rows,
    );
  }

  private async generate({ child, call, attribute }: GeneratePlan, demand: Demand): Promise<Relation> {
    const open = await this.input(child, demand, [call]);
    const input = seal({ ...open, columns: new Map([...open.columns, [attribute.id, this.sql(call, open)]]) });
    const list = input.columns.get(attribute.id);
    const order = demand.order ? [...input.order, ascending(`generate_subscripts(${list}, 1)`)] : [];
    return seal({ from: input.from, columns: new Map([...input.columns, [attribute.id, `unnest(${list})`]]), order });
  }

  private async mapBatches(written: MapBatchesPlan, demand: Demand): Promise<Relation> {
    if (!demand.columns.has(written.attribute.id)) return this.compile(written.child, demand);
    const isKept = referencesOf(written.args).some(({ id }) => demand.columns.has(id));
    const plan = isKept ? written : fuseScripts(written, (it) => this.workspace.isStored(it));
    const input = await this.input(plan.child, demand, plan.args);
    const call = `${await this.workspace.register(plan)}(${plan.args.map((arg) => this.sql(arg, input)).join(", ")})`;
    return seal({ ...input, columns: new Map([...input.columns, [plan.attribute.id, call]]) });
  }
}

function wanted<Item extends Named>(items: readonly Item[], demand: Demand): Item[] {
  return items.filter(({ attribute }) => demand.columns.has(attribute.id));
}

/** A row's number in a window. DuckDB's optimiser can fail on a test of `row_number` itself in a correlated subquery. */
function runningCount(window: string): string {
  return `count(*) OVER (${window} ROWS UNBOUNDED PRECEDING)`;
}

function readsInlineRows(plan: Plan): boolean {
  if (plan.kind === "project" && plan.isInline) return true;
  return (plan.kind === "project" || plan.kind === "filter" || plan.kind === "limit") && readsInlineRows(plan.child);
}

function range({ start, end, step, output }: RangePlan): Relation {
  const alias = newAlias();
  const key = `${alias}.f0`;
  return {
    from: `range(${start}, ${end}, ${step}) AS ${alias}(f0)`,
    columns: new Map([[output[0].id, key]]),
    order: [{ key, descending: step < 0n, nullsFirst: false }],
    inOrder: true,
  };
}
