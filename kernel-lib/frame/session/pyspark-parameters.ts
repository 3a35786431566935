import type { Signatures } from "../column/keyword-arguments.js";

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
