import type { Query } from "./query.js";

export interface CreateView {
  readonly kind: "createView";
  readonly name: readonly string[];
  readonly replace: boolean;
  readonly columns?: readonly { readonly name: string; readonly comment?: string }[];
  readonly query: Query;
}

/** Everything that `spark.sql` runs. A global view's name starts with `global_temp`. */
export type Statement =
  | CreateView
  | { readonly kind: "query"; readonly query: Query }
  | { readonly kind: "dropView" | "uncache"; readonly name: readonly string[]; readonly ifExists: boolean }
  | { readonly kind: "cache"; readonly name: readonly string[]; readonly query?: Query }
  | { readonly kind: "clearCache" }
  | {
      readonly kind: "showTables" | "showViews" | "showDatabases";
      readonly database?: string;
      readonly pattern?: string;
    }
  | { readonly kind: "showColumns"; readonly name: readonly string[] }
  | { readonly kind: "describe"; readonly query: Query; readonly column?: readonly string[] }
  | { readonly kind: "use"; readonly database: string }
  /** With no value it reads the setting. */
  | { readonly kind: "set"; readonly key: string; readonly value?: string }
  | { readonly kind: "listSettings"; readonly withDefaults: boolean }
  /** With no key it resets every setting. */
  | { readonly kind: "reset"; readonly key?: string };

export type StatementOf<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };

/**
 * The I/O that each kind of statement can need, and so what only `spark.execute` can do for it.
 *
 * - `files`: it holds a query, and any files that the query names must be read before it is planned.
 * - `catalog`: on a cluster it is about the cluster's catalog, so Spark runs it.
 * - `none`: the session knows all that it needs.
 */
export const STATEMENT_IO: Readonly<Record<Statement["kind"], "files" | "catalog" | "none">> = {
  query: "files",
  describe: "files",
  createView: "files",
  cache: "files",
  showTables: "catalog",
  showViews: "catalog",
  showDatabases: "catalog",
  use: "catalog",
  showColumns: "none",
  dropView: "none",
  uncache: "none",
  clearCache: "none",
  set: "none",
  listSettings: "none",
  reset: "none",
};

export const GLOBAL_DATABASE = "global_temp";
