import { unsupported } from "../../core/errors/kindlab-error.js";
import type { Plan } from "../../core/plan/plan.js";
import type { Engine } from "../../engines/engine.js";
import { INSPECT } from "../../host/inspect.js";
import { parseTableName } from "../../query/sql/parse-statement.js";
import { GLOBAL_DATABASE } from "../../query/sql/statement.js";
import { applySignatures } from "../column/keyword-arguments.js";
import { CatalogViews, checkDatabase, DEFAULT_DATABASE, hasDatabase, matchesPattern } from "./catalog-views.js";
import { CATALOG_METHODS } from "./pyspark-parameters.js";

const CATALOG = "spark_catalog";

/** A view, as `listTables` describes it. */
export interface CatalogTable {
  name: string;
  catalog: string | null;
  /** `["global_temp"]` for a global view, and otherwise empty. */
  namespace: string[];
  description: string | null;
  tableType: string;
  isTemporary: boolean;
}

/** A view's column, as `listColumns` describes it. */
export interface CatalogColumn {
  name: string;
  description: string | null;
  dataType: string;
  nullable: boolean;
  isPartition: boolean;
  isBucket: boolean;
  isCluster: boolean;
}

export interface CatalogDatabase {
  name: string;
  catalog: string;
  description: string;
}

/**
 * The views that SQL can read. Names are written as in SQL, so one with spaces goes in backticks.
 *
 * @example
 * spark.range(3).createOrReplaceTempView("numbers");
 * spark.catalog.listTables().map((table) => table.name); // ["numbers"]
 */
export class Catalog {
  /** @internal */
  readonly views: CatalogViews;
  readonly #engine: () => Engine;

  /** @internal */
  constructor(engine: () => Engine, isOnCluster: () => boolean) {
    this.views = new CatalogViews(isOnCluster);
    this.#engine = engine;
  }

  /**
   * The views, in order of name. In a pattern `*` is any text, and `|` separates choices.
   *
   * @example
   * spark.catalog.listTables("default", "sales*");
   */
  listTables(dbName?: string, pattern?: string): CatalogTable[] {
    return this.views.list(dbName ?? undefined, pattern).map(describeView);
  }

  /**
   * Describes one view.
   *
   * @example
   * spark.catalog.getTable("sales").isTemporary; // true
   */
  getTable(tableName: string): CatalogTable {
    this.#plan(tableName);
    return describeView(parseTableName(tableName));
  }

  /**
   * A view's columns.
   *
   * @example
   * spark.catalog.listColumns("sales").map((column) => column.dataType);
   */
  listColumns(tableName: string, dbName?: string): CatalogColumn[] {
    const { output } = this.views.find(qualifiedName(tableName, dbName));
    return output.map(({ name, type, nullable, metadata }) => ({
      name,
      description: typeof metadata.comment === "string" ? metadata.comment : null,
      dataType: type.simpleString(),
      nullable,
      isPartition: false,
      isBucket: false,
      isCluster: false,
    }));
  }

  /**
   * Whether there is a view of this name.
   *
   * @example
   * spark.catalog.tableExists("sales");
   */
  tableExists(tableName: string, dbName?: string): boolean {
    return this.views.has(qualifiedName(tableName, dbName));
  }

  /**
   * Drops a view and its cached rows, and says whether there was one.
   *
   * @example
   * spark.catalog.dropTempView("sales");
   */
  dropTempView(viewName: string): boolean {
    return this.drop([viewName]) || (viewName.startsWith("`") && this.drop(parseTableName(viewName)));
  }

  /**
   * Drops a view of `global_temp`, and says whether there was one.
   *
   * @example
   * spark.catalog.dropGlobalTempView("sales");
   */
  dropGlobalTempView(viewName: string): boolean {
    return this.drop([GLOBAL_DATABASE, viewName]);
  }

  /** @internal */
  drop(name: readonly string[]): boolean {
    const plan = this.views.drop(name);
    if (plan) this.#engine().uncache(plan);
    return plan !== undefined;
  }

  /**
   * Keeps a view's rows, from the first time that they are computed.
   *
   * @example
   * spark.catalog.cacheTable("sales");
   */
  cacheTable(tableName: string, _storageLevel?: unknown): void {
    this.#engine().cache(this.#plan(tableName));
  }

  /**
   * Forgets a view's cached rows.
   *
   * @example
   * spark.catalog.uncacheTable("sales");
   */
  uncacheTable(tableName: string): void {
    this.#engine().uncache(this.#plan(tableName));
  }

  /**
   * Whether a view's rows are kept.
   *
   * @example
   * spark.catalog.isCached("sales");
   */
  isCached(tableName: string): boolean {
    return this.#engine().isCached(this.#plan(tableName));
  }

  /**
   * Forgets the cached rows of every view and DataFrame.
   *
   * @example
   * spark.catalog.clearCache();
   */
  clearCache(): void {
    this.#engine().uncache();
  }

  /** Always `default`: there is no other database to store tables in. */
  currentDatabase(): string {
    return DEFAULT_DATABASE;
  }

  /** Accepts `default`, the only database. */
  setCurrentDatabase(dbName: string): void {
    checkDatabase(dbName);
    if (!hasDatabase(dbName)) throw unsupported(`Making ${dbName} the current database`, `Write ${dbName}.name.`);
  }

  /** Always `spark_catalog`. */
  currentCatalog(): string {
    return CATALOG;
  }

  /** Whether the name is `default`, the only database. */
  databaseExists(dbName: string): boolean {
    return hasDatabase(dbName);
  }

  /** The one database, `default`, if it fits the pattern. */
  listDatabases(pattern = "*"): CatalogDatabase[] {
    const databases = [{ name: DEFAULT_DATABASE, catalog: CATALOG, description: "default database" }];
    return databases.filter(({ name }) => matchesPattern(name, pattern));
  }

  toString(): string {
    const names = this.listTables().map(({ name }) => name);
    return `<Catalog views=[${names.join(", ")}]>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #plan(tableName: string): Plan {
    return this.views.find(parseTableName(tableName));
  }
}

applySignatures(Catalog, CATALOG_METHODS);

function qualifiedName(tableName: string, database: string | undefined): readonly string[] {
  const parts = parseTableName(tableName);
  return database ? [database, ...parts] : parts;
}

function describeView(parts: readonly string[]): CatalogTable {
  const namespace = parts.slice(0, -1);
  const name = parts[parts.length - 1];
  return { name, catalog: null, namespace, description: null, tableType: "TEMPORARY", isTemporary: true };
}
