import { host } from "../../host/index.js";

/** The version of DuckDB's package, read without loading DuckDB. */
export function duckDbVersion(): string {
  const manifest = host.packages.load("@duckdb/node-api/package.json") as { version: string };
  return manifest.version;
}
