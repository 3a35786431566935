import type { SortOrder } from "../../core/plan/expression.js";
import type { Named } from "../../core/plan/plan.js";

/** What a node's parent needs of it. Other columns are pruned, and rows whose order nobody needs are never sorted. */
export interface Requirements {
  readonly columns: ReadonlySet<number>;
  readonly order: boolean;
}

export function requiredItems<Item extends Named>(items: readonly Item[], required: Requirements): Item[] {
  return items.filter(({ attribute }) => required.columns.has(attribute.id));
}

/** A SELECT that is still being built, so that the next plan node can often add to it instead of nesting it. */
export interface Relation {
  readonly from: string;
  readonly where?: string;
  /** The SQL of each column, by id. */
  readonly columns: ReadonlyMap<number, string>;
  /** Keys that put the rows in the plan's order, with no ties. Empty when nobody above asked for the order. */
  readonly order: readonly SortOrder<string>[];
  /** Whether DuckDB already yields the rows in that order, as it does from a scan. The order is then one number. */
  readonly inOrder?: boolean;
}

/** Whether SQL is only a column's name, and so costs nothing to repeat. */
export function isPlainName(sql: string): boolean {
  return /^[\w.]+$/.test(sql);
}

export function orderList(order: readonly SortOrder<string>[]): string {
  const terms = order.map(({ key, descending, nullsFirst }) => {
    const direction = descending ? "DESC" : "ASC";
    const nulls = nullsFirst ? "FIRST" : "LAST";
    return `${key} ${direction} NULLS ${nulls}`;
  });
  return terms.join(", ");
}

/** The clause that puts a relation's rows in order, or nothing if they already are. */
export function orderClause({ order, inOrder }: Relation): string {
  return inOrder || order.length === 0 ? "" : ` ORDER BY ${orderList(order)}`;
}

/** A SELECT of `items`. SQL has none without columns, so that gets a null one. */
export function selectFrom({ from, where }: Relation, items: readonly string[]): string {
  const select = `SELECT ${items.join(", ") || "CAST(NULL AS BOOLEAN)"} FROM ${from}`;
  return where ? `${select} WHERE ${where}` : select;
}

/** The relation with these columns added or replaced, each given as its id and its SQL. */
export function withColumns(relation: Relation, columns: readonly (readonly [number, string])[]): Relation {
  return { ...relation, columns: new Map([...relation.columns, ...columns]) };
}

let lastAlias = 0;

export function newAlias(): string {
  return `t${++lastAlias}`;
}

/**
 * Ends the SELECT, with `clauses` such as GROUP BY or LIMIT, and makes it the FROM of a new one, in which every column
 * and sort key is a plain name.
 */
export function asSubquery(relation: Relation, clauses = ""): Relation {
  const alias = newAlias();
  const names = new Map<string, string>();
  const nameOf = (sql: string): string => {
    if (!names.has(sql)) names.set(sql, `s${names.size}`);
    return `${alias}.${names.get(sql)}`;
  };
  const columns = new Map([...relation.columns].map(([id, sql]) => [id, nameOf(sql)]));
  const order = relation.order.map((it) => ({ ...it, key: nameOf(it.key) }));
  const items = [...names].map(([sql, name]) => `${sql} AS ${name}`);
  return { from: `(${selectFrom(relation, items)}${clauses}) AS ${alias}`, columns, order, inOrder: relation.inOrder };
}

/** The relation with its order as one ascending number. */
export function withSingleSortKey(relation: Relation): Relation {
  const { order, inOrder } = relation;
  if (inOrder && order.length === 1 && !order[0].descending) return relation;
  const window = order.length > 0 ? `ORDER BY ${orderList(order)}` : "";
  const position = { key: `row_number() OVER (${window})`, descending: false, nullsFirst: false };
  return asSubquery({ ...relation, order: [position], inOrder: false });
}
