import type { SparkSession } from "../../api/spark-session.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Plan } from "../../core/plan/plan.js";
import { parseStatement } from "../../query/sql/parse-statement.js";
import type { Parameters } from "../../query/sql/parser.js";
import { resolveConstant } from "../../query/sql/planner/inline-tables.js";
import { clusterStatement } from "./cluster-catalog.js";
import { runStatement } from "./run-statement.js";

/** What kindlab lacks and a cluster's Spark may have: a table, a function, or a kind of statement. */
const BEYOND_US =
  /^(TABLE_OR_VIEW_NOT_FOUND|SCHEMA_NOT_FOUND|UNRESOLVED_ROUTINE|UNRESOLVABLE_TABLE|PARSE_SYNTAX_ERROR|UNSUPPORTED_)/;
/** On a cluster these are about its catalog. */
const CATALOG_STATEMENTS = ["showTables", "showViews", "showDatabases", "use"];

/** Runs a statement that may need I/O, and gives the plan of its result. */
export async function executeStatement(session: SparkSession, text: string, parameters: Parameters): Promise<Plan> {
  const { cluster, catalog, settings } = session;
  try {
    const { statement, files } = parseStatement(text, parameters);
    for (const file of files) {
      const { format, schema, options } = file;
      file.plan = (await session.read.options(options).load(undefined, { format, schema })).plan;
    }
    if (!cluster || !CATALOG_STATEMENTS.includes(statement.kind)) return runStatement(statement, session, settings);
  } catch (error) {
    if (!cluster || !(error instanceof KindlabError) || !BEYOND_US.test(error.condition)) throw error;
  }
  // Spark may change or drop any of the tables that are known here.
  if (/^\s*(ALTER|CREATE|DROP|REPLACE|USE)\b/i.test(text)) catalog.views.forgetTables();
  const values = [...parameters].map(([key, value]) => [key, resolveConstant(value, settings)] as const);
  const args = typeof values[0]?.[0] === "string" ? Object.fromEntries(values) : values.map(([, value]) => value);
  return clusterStatement(cluster, catalog.views, text, args);
}
