import type { Attribute } from "../../core/plan/attribute.js";
import { StructType } from "../../core/plan/data-type.js";
import type { Plan } from "../../core/plan/plan.js";
import { type Environment, findName, unresolvedColumn } from "../../query/analysis/scope.js";
import { defineView } from "../../query/sql/planner/define-view.js";
import { planQuery } from "../../query/sql/planner/plan-query.js";
import type { Statement } from "../../query/sql/statement.js";
import { localPlan } from "./local-rows.js";
import type { Session } from "./session.js";
import { everySqlSetting, givenSettings, resetSettings, shownValue } from "./setting-statements.js";

/** A table of rows. A column that is given as a bare name is text, and never null. */
function listing(rows: unknown[][], ...columns: string[]): Plan {
  const definitions = columns.map((column) => (column.includes(" ") ? column : `${column} STRING NOT NULL`));
  return localPlan(rows, definitions.join(", "));
}

const noResult = (): Plan => localPlan([], new StructType());

/** Does what a statement says, and gives the plan of its result. Any files that it names must have been read. */
export function runStatement(statement: Statement, { catalog, conf, engine }: Session, environment: Environment): Plan {
  const { views } = catalog;
  switch (statement.kind) {
    case "query":
      return planQuery(statement.query, environment);
    case "describe":
      return describe(planQuery(statement.query, environment), statement.column, environment);
    case "showColumns": {
      const rows = views.find(statement.name).output.map(({ name }) => [name]);
      return listing(rows, "col_name");
    }
    case "showDatabases": {
      const rows = catalog.listDatabases(statement.pattern).map(({ name }) => [name]);
      return listing(rows, "namespace");
    }
    case "showTables":
    case "showViews": {
      const tables = catalog.listTables(statement.database, statement.pattern);
      const rows = tables.map(({ namespace, name }) => [namespace.join(), name, true]);
      const nameColumn = statement.kind === "showViews" ? "viewName" : "tableName";
      return listing(rows, "namespace", nameColumn, "isTemporary BOOLEAN NOT NULL");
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
      return noResult();
    case "dropView": {
      const wasDropped = catalog.drop(statement.name);
      if (!wasDropped && !statement.ifExists) throw views.notFound(statement.name);
      return noResult();
    }
    case "cache": {
      const { name, query } = statement;
      if (query) views.create(name, defineView({ name, query }, environment), false);
      engine.cache(views.find(name));
      return noResult();
    }
    case "uncache":
      if (views.has(statement.name) || !statement.ifExists) engine.uncache(views.find(statement.name));
      return noResult();
    case "clearCache":
      catalog.clearCache();
      return noResult();
    case "use":
      catalog.setCurrentDatabase(statement.database);
      return noResult();
    case "reset":
      resetSettings(conf, statement.key);
      return noResult();
  }
}

function describe(plan: Plan, column: readonly string[] | undefined, settings: Environment): Plan {
  if (!column) return listing(plan.output.map(descriptionOf), "col_name", "data_type", "comment STRING");
  const match = findName(column, { plan, settings });
  if (!match || match.fields.length > 0) throw unresolvedColumn(column, plan.output);
  const [name, type, comment] = descriptionOf(match.attribute);
  const rows = [
    ["col_name", name],
    ["data_type", type],
    ["comment", comment ?? "NULL"],
  ];
  return listing(rows, "info_name", "info_value");
}

function descriptionOf({ name, type, metadata }: Attribute): unknown[] {
  return [name, type.simpleString(), metadata.comment ?? null];
}
