import type { Expression } from "../../core/plan/expression.js";
import type { Plan } from "../../core/plan/plan.js";
import type { ConnectEngine } from "../../engines/connect/connect-engine.js";
import { expressionMessage } from "../../engines/connect/expression-message.js";
import { type Message, withOwnNames } from "../../engines/connect/message.js";
import { GLOBAL_DATABASE } from "../../query/sql/statement.js";
import type { CatalogViews } from "./catalog-views.js";

const quotedName = (name: readonly string[]): string =>
  name.map((part) => `\`${part.replaceAll("`", "``")}\``).join(".");

export const tableMessage = (name: readonly string[]): Message => ({
  read: { namedTable: { unparsedIdentifier: quotedName(name) } },
});

/** A table of the cluster's catalog, with the columns that it has now. */
export async function clusterTable(cluster: ConnectEngine, name: readonly string[]): Promise<Plan> {
  return cluster.leaf(tableMessage(name), await cluster.schemaOf(tableMessage(name)), name.join("."));
}

/** Has the cluster's Spark run a statement as it is. The views that it may name are made there first. */
export async function clusterStatement(
  cluster: ConnectEngine,
  views: CatalogViews,
  query: string,
  args: readonly Expression[] | Readonly<Record<string, Expression>>,
): Promise<Plan> {
  for (const name of views.list(GLOBAL_DATABASE)) {
    const own = name[name.length - 1];
    const plan = views.find(name);
    if (!query.toLowerCase().includes(own.toLowerCase())) continue;
    const input = withOwnNames(await cluster.relation(plan), plan.output);
    await cluster.command({
      createDataframeView: { input, name: quotedName([own]), isGlobal: name.length > 1, replace: true },
    });
  }
  const entries = Object.entries(args).map(([name, value]) => [name, expressionMessage(value)] as const);
  const bound = Array.isArray(args)
    ? { posArguments: entries.map(([, value]) => value) }
    : { namedArguments: Object.fromEntries(entries) };
  const sql = { sql: { query, ...bound } };
  const relation = (await cluster.command({ sqlCommand: { input: sql } })).sqlCommandResult?.relation ?? sql;
  return cluster.leaf(relation, await cluster.schemaOf(relation), "a statement's result");
}
