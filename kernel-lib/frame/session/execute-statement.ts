import type { SparkSession } from "../../api/spark-session.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Expression } from "../../core/plan/expression.js";
import type { Plan } from "../../core/plan/plan.js";
import { FORMAT_NAMES } from "../../io/formats/formats.js";
import type { Environment } from "../../query/analysis/scope.js";
import { parseStatement } from "../../query/sql/parse-statement.js";
import type { Parameters } from "../../query/sql/parser.js";
import { resolveConstant } from "../../query/sql/planner/inline-tables.js";
import { STATEMENT_IO } from "../../query/sql/statement.js";
import { clusterStatement } from "./cluster-catalog.js";
import { runStatement } from "./run-statement.js";

/** What kindlab lacks and a cluster's Spark may have: a table, a function, or a kind of statement. */
const CLUSTER_MAY_KNOW =
  /^(TABLE_OR_VIEW_NOT_FOUND|SCHEMA_NOT_FOUND|UNRESOLVED_ROUTINE|UNRESOLVABLE_TABLE|PARSE_SYNTAX_ERROR|UNSUPPORTED_)/;

/** Runs a statement that may need I/O, and gives the plan of its result. */
export async function executeStatement(session: SparkSession, text: string, parameters: Parameters): Promise<Plan> {
  const { cluster, catalog, settings } = session;
  try {
    const { statement, files } = parseStatement(text, parameters, FORMAT_NAMES);
    const io = STATEMENT_IO[statement.kind];
    if (io === "files") {
      for (const file of files) {
        const { format, schema, options } = file;
        file.plan = (await session.read.options(options).load(undefined, { format, schema })).plan;
      }
    }
    if (!cluster || io !== "catalog") return runStatement(statement, session, settings);
  } catch (error) {
    if (!cluster || !(error instanceof KindlabError) || !CLUSTER_MAY_KNOW.test(error.condition)) throw error;
  }
  // Spark may change or drop any of the tables that are known here.
  if (/^\s*(ALTER|CREATE|DROP|REPLACE|USE)\b/i.test(text)) catalog.views.forgetTables();
  return clusterStatement(cluster, catalog.views, text, clusterArguments(parameters, settings));
}

/** The parameters as constants: by name for `:name`, and in order for `?`. */
function clusterArguments(parameters: Parameters, settings: Environment): Record<string, Expression> | Expression[] {
  const entries = [...parameters].map(([key, value]) => [key, resolveConstant(value, settings)] as const);
  const areNamed = typeof entries[0]?.[0] === "string";
  return areNamed ? Object.fromEntries(entries) : entries.map(([, value]) => value);
}
