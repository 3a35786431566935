import type { Plan } from "../../core/plan/plan.js";
import { alias } from "../../query/analysis/select.js";
import { parseTableName } from "../../query/sql/parse-statement.js";
import { clusterTable } from "./cluster-catalog.js";
import type { Session } from "./session.js";

/** The plan of a view, or of a table in the cluster's catalog, which SQL knows from then on. */
export async function findTable({ cluster, catalog: { views } }: Session, tableName: string): Promise<Plan> {
  const name = parseTableName(tableName);
  if (cluster && !views.has(name)) views.noteTable(name, await clusterTable(cluster, name));
  return alias(views.find(name), name[name.length - 1]);
}
