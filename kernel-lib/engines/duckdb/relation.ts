import type { SortOrder } from "../../core/plan/expression.js";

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
  return order
    .map((it) => `${it.key} ${it.descending ? "DESC" : "ASC"} NULLS ${it.nullsFirst ? "FIRST" : "LAST"}`)
    .join(", ");
}

/** The clause that puts a relation's rows in order, or nothing if they already are. */
export function orderClause({ order, inOrder }: Relation): string {
  return inOrder || order.length === 0 ? "" : ` ORDER BY ${orderList(order)}`;
}

/** A SELECT of `items`. SQL has none without columns, so that gets a null one. */
export function selectFrom({ from, where }: Relation, items: readonly string[]): string {
  return `SELECT ${items.join(", ") || "CAST(NULL AS BOOLEAN)"} FROM ${from}${where ? ` WHERE ${where}` : ""}`;
}

let lastAlias = 0;

export function newAlias(): string {
  return `t${++lastAlias}`;
}

/** Closes the SELECT, after `tail`, and opens one over it in which every column and key is a plain name. */
export function seal(relation: Relation, tail = ""): Relation {
  const alias = newAlias();
  const names = new Map<string, string>();
  const nameOf = (sql: string): string => {
    if (!names.has(sql)) names.set(sql, `s${names.size}`);
    return `${alias}.${names.get(sql)}`;
  };
  const columns = new Map([...relation.columns].map(([id, sql]) => [id, nameOf(sql)]));
  const order = relation.order.map((it) => ({ ...it, key: nameOf(it.key) }));
  const items = [...names].map(([sql, name]) => `${sql} AS ${name}`);
  return { from: `(${selectFrom(relation, items)}${tail}) AS ${alias}`, columns, order, inOrder: relation.inOrder };
}

/** The relation with its order as one ascending number. */
export function withSingleKey(relation: Relation): Relation {
  const [first, second] = relation.order;
  if (first && !second && !first.descending && relation.inOrder) return relation;
  const key = `row_number() OVER (${first ? `ORDER BY ${orderList(relation.order)}` : ""})`;
  return seal({ ...relation, order: [{ key, descending: false, nullsFirst: false }], inOrder: false });
}
