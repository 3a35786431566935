import type { Attribute } from "../../core/plan/attribute.js";
import { StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import type { Engine } from "../../engines/engine.js";
import { type Environment, findName, unresolvedColumn } from "../../query/analysis/scope.js";
import { defineView } from "../../query/sql/planner/define-view.js";
import { planQuery } from "../../query/sql/planner/plan-query.js";
import type { Statement } from "../../query/sql/statement.js";
import type { Catalog } from "./catalog.js";
import { localPlan } from "./local-rows.js";
import type { RuntimeConfig } from "./runtime-config.js";
import { everySqlSetting, givenSettings, resetSettings, shownValue } from "./setting-statements.js";

interface Session {
  readonly catalog: Catalog;
  readonly conf: RuntimeConfig;
  readonly engine: Engine;
}

/** A table of text. Columns are not nullable unless they say so. */
const listing = (rows: unknown[][], ...names: string[]): Plan =>
  localPlan(rows, names.map((name) => (name.includes(" ") ? name : `${name} STRING NOT NULL`)).join(", "));

/** Does what a statement says, and gives the plan of its result. */
export function runStatement(statement: Statement, { catalog, conf, engine }: Session, environment: Environment): Plan {
  const { views } = catalog;
  switch (statement.kind) {
    case "query":
      return planQuery(statement.query, environment);
    case "describe":
      return describe(planQuery(statement.query, environment), statement.column, environment);
    case "showColumns":
      return listing(
        views.find(statement.name).output.map(({ name }) => [name]),
        "col_name",
      );
    case "showDatabases":
      return listing(
        catalog.listDatabases(statement.pattern).map(({ name }) => [name]),
        "namespace",
      );
    case "showTables":
    case "showViews": {
      const rows = catalog
        .listTables(statement.database, statement.pattern)
        .map((it) => [it.namespace.join(), it.name, true]);
      return listing(
        rows,
        "namespace",
        statement.kind === "showViews" ? "viewName" : "tableName",
        "isTemporary BOOLEAN NOT NULL",
      );
    }
    case "set": {
      const { key, value } = statement;
      if (value !== undefined) conf.set(key, value);
      return listing([[key, shownValue(conf, key)]], "key", "value");
    }
    case "listSettings":
      if (!statement.withDefaults) return listing(givenSettings(conf), "key", "value");
      return listing(everySqlSetting(conf), "key", "value", "meaning", "`Since version` STRING NOT NULL");
    case "createView":
      views.create(statement.name, defineView(statement, environment), statement.replace);
      break;
    case "dropView":
      if (!catalog.drop(statement.name) && !statement.ifExists) throw views.notFound(statement.name);
      break;
    case "cache": {
      const { name, query } = statement;
      if (query) views.create(name, defineView({ name, query }, environment), false);
      engine.cache(views.find(name));
      break;
    }
    case "uncache":
      if (views.has(statement.name) || !statement.ifExists) engine.uncache(views.find(statement.name));
      break;
    case "clearCache":
      catalog.clearCache();
      break;
    case "use":
      catalog.setCurrentDatabase(statement.database);
      break;
    case "reset":
      resetSettings(conf, statement.key);
      break;
  }
  return localPlan([], new StructType());
}

function describe(plan: Plan, column: readonly string[] | undefined, settings: Environment): Plan {
  const facts = ({ name, type, metadata }: Attribute): unknown[] => [
    name,
    type.simpleString(),
    metadata.comment ?? null,
  ];
  if (!column) return listing(plan.output.map(facts), "col_name", "data_type", "comment STRING");
  const match = findName(column, { plan, settings });
  if (!match || match.fields.length > 0) throw unresolvedColumn(column, plan.output);
  const values = facts(match.attribute);
  return listing(
    ["col_name", "data_type", "comment"].map((name, i) => [name, values[i] ?? "NULL"]),
    "info_name",
    "info_value",
  );
}
