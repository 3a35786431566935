// The only imports of DuckDB's Node packages: the object API for connections, and the C API for raw vectors.

export {
  type DuckDBConnection,
  DuckDBDataChunk,
  DuckDBInstance,
  DuckDBScalarFunction,
  ResultReturnType,
} from "@duckdb/node-api";
export { type DataChunk, default as duckdb, type LogicalType, type Vector } from "@duckdb/node-bindings";
