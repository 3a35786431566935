import type { Signatures } from "../frame/column/keyword-arguments.js";

export const SPARK_SESSION: Signatures = {
  createDataFrame: "{data} schema? samplingRatio? verifySchema",
  execute: "sqlQuery {args}",
  range: "start end? step numPartitions?",
  sql: "sqlQuery {args}",
  stop: "",
  table: "tableName",
};

export const CATALOG_METHODS: Signatures = {
  cacheTable: "tableName {storageLevel}",
  clearCache: "",
  currentCatalog: "",
  currentDatabase: "",
  databaseExists: "dbName",
  dropGlobalTempView: "viewName",
  dropTempView: "viewName",
  getTable: "tableName",
  isCached: "tableName",
  listColumns: "tableName dbName?",
  listDatabases: "pattern?",
  listTables: "dbName? pattern?",
  setCurrentDatabase: "dbName",
  tableExists: "tableName dbName?",
  uncacheTable: "tableName",
};

export const UDF_REGISTRATION: Signatures = {
  register: "name f returnType?",
};
