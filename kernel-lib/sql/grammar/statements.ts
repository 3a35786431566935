import { didYouMean } from "../../errors/nearest-names.js";
import { readFields } from "../../tokens/parse-type.js";
import type { FileQuery } from "../query.js";
import { GLOBAL_DATABASE, type Statement } from "../statement.js";
import { atQuery, isUsedAsName } from "./lookahead.js";
import type { Reader } from "./reader.js";

const READERS = new Map<string, (reader: Reader) => Statement | undefined>(
  Object.entries({
    CREATE: readCreate,
    DROP: readDrop,
    SHOW: readShow,
    DESCRIBE: readDescribe,
    DESC: readDescribe,
    CACHE: readCache,
    UNCACHE: readUncache,
    CLEAR: (reader: Reader): Statement | undefined => (reader.accept("CACHE") ? { kind: "clearCache" } : undefined),
    USE: readUse,
    SET: readSetTimeZone,
    RESET: (reader: Reader): Statement | undefined =>
      reader.atName() ? { kind: "reset", key: reader.dottedName().join(".") } : undefined,
  }),
);
const OTHER_STATEMENTS = `INSERT UPDATE DELETE MERGE ALTER TRUNCATE REPLACE ANALYZE EXPLAIN REFRESH MSCK REPAIR LOAD ADD
  LIST COMMENT DECLARE BEGIN CALL EXECUTE`.split(/\s+/);
const NO_TABLES = "There are no stored tables. Use CREATE TEMP VIEW to name a query, and df.write to save its rows.";
const ABOUT_TABLES = /^(INSERT|UPDATE|DELETE|MERGE|ALTER|TRUNCATE|REPLACE|CREATE)$/;

export function readStatement(reader: Reader): Statement {
  if (["(", "SELECT", "WITH", "VALUES", "TABLE", "FROM"].includes(reader.peek().key)) {
    return { kind: "query", query: reader.query() };
  }
  const first = reader.next();
  const read = READERS.get(first.key);
  const statement = read?.(reader);
  if (statement) return statement;
  if (!read && !OTHER_STATEMENTS.includes(first.key)) {
    const advice = first.kind === "word" ? didYouMean(first.key, ["SELECT", "WITH", ...READERS.keys()]) : "";
    throw reader.syntaxError(`expected a statement such as SELECT${advice && `.${advice.replace("?", "")}`}`, first);
  }
  const name = read ? reader.text.slice(first.start, reader.peek().end).replace(/\s+/g, " ").toUpperCase() : first.key;
  throw reader.unsupported(name, ABOUT_TABLES.test(first.key) ? NO_TABLES : "", first);
}

function readCreate(reader: Reader): Statement | undefined {
  const replace = reader.accept("OR", "REPLACE");
  const isGlobal = reader.accept("GLOBAL");
  if (!reader.acceptOneOf("TEMP", "TEMPORARY") || !reader.accept("VIEW")) return undefined;
  if (reader.at("IF", "NOT")) throw reader.syntaxError("a temporary view takes OR REPLACE, and not IF NOT EXISTS");
  const name = [...(isGlobal ? [GLOBAL_DATABASE] : []), viewName(reader)];
  const hasTypes = reader.at("(") && ![",", ")", "COMMENT"].includes(reader.peek(2).key);
  if (hasTypes || reader.at("USING")) return { kind: "createView", name, replace, query: readDataSource(reader) };
  const comment = (): string | undefined => (reader.accept("COMMENT") ? reader.string() : undefined);
  const column = (): { name: string; comment?: string } => ({
    name: reader.name("a column's name"),
    comment: comment(),
  });
  const columns = reader.at("(") ? reader.parenthesized(() => reader.list(column)) : undefined;
  comment();
  reader.expect("AS");
  return { kind: "createView", name, replace, columns, query: reader.query() };
}

/** `(schema) USING format OPTIONS (…)`. */
function readDataSource(reader: Reader): FileQuery {
  const schema = reader.at("(") ? reader.parenthesized(() => readFields(reader)) : undefined;
  reader.expect("USING");
  const format = reader.dottedName("a format").join(".");
  reader.expect("OPTIONS");
  const file: FileQuery = { kind: "file", format, schema, options: readOptions(reader) };
  reader.files.push(file);
  return file;
}

/** The name of a view that is being made. */
export function viewName(reader: Reader): string {
  const name = reader.name("a view's name");
  if (!reader.at(".")) return name;
  throw reader.error(
    "TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS",
    "A temporary view's name has one part. Put it in backticks.",
  );
}

function readDrop(reader: Reader): Statement | undefined {
  if (!reader.acceptOneOf("VIEW", "TABLE")) return undefined;
  return { kind: "dropView", ifExists: reader.accept("IF", "EXISTS"), name: reader.dottedName("a view's name") };
}

function readShow(reader: Reader): Statement | undefined {
  if (reader.accept("COLUMNS")) {
    reader.expectOneOf("IN", "FROM");
    return { kind: "showColumns", name: reader.dottedName("a view's name") };
  }
  const subject = reader.acceptOneOf("TABLES", "VIEWS", "DATABASES", "SCHEMAS", "NAMESPACES");
  if (!subject) return undefined;
  const database = reader.acceptOneOf("IN", "FROM") && reader.name("a database's name");
  const pattern = reader.accept("LIKE") || reader.peek().kind === "string" ? reader.string() : undefined;
  const kind = subject === "TABLES" ? "showTables" : subject === "VIEWS" ? "showViews" : "showDatabases";
  return { kind, database, pattern };
}

function readDescribe(reader: Reader): Statement | undefined {
  const acceptKeyword = (...keys: string[]): boolean => !isUsedAsName(reader) && Boolean(reader.acceptOneOf(...keys));
  if (acceptKeyword("QUERY") || reader.at("(") || (atQuery(reader) && !reader.at("TABLE"))) {
    return { kind: "describe", query: reader.query() };
  }
  if (/^(FUNCTION|DATABASE|SCHEMA|NAMESPACE|PROCEDURE)$/.test(reader.peek().key) && reader.atName(1)) return undefined;
  acceptKeyword("TABLE");
  // A temporary view has nothing more to describe.
  acceptKeyword("EXTENDED", "FORMATTED");
  const name = reader.dottedName("a view's name");
  if (reader.at("AS", "JSON")) throw reader.unsupported("DESCRIBE … AS JSON");
  return {
    kind: "describe",
    query: { kind: "table", name },
    column: reader.atName() ? reader.dottedName() : undefined,
  };
}

function readCache(reader: Reader): Statement {
  reader.accept("LAZY");
  reader.expect("TABLE");
  const name = reader.dottedName("a view's name");
  // The only option is the storage level, which the engine chooses itself.
  if (reader.accept("OPTIONS")) readOptions(reader);
  return { kind: "cache", name, query: reader.accept("AS") || atQuery(reader) ? reader.query() : undefined };
}

function readUncache(reader: Reader): Statement {
  reader.expect("TABLE");
  return { kind: "uncache", ifExists: reader.accept("IF", "EXISTS"), name: reader.dottedName("a view's name") };
}

function readOptions(reader: Reader): Record<string, string> {
  const option = (): [string, string] => {
    const key = reader.peek().kind === "string" ? reader.next().value : reader.dottedName("an option").join(".");
    reader.accept("=");
    const isPlain = reader.peek().kind === "number" || reader.at("TRUE") || reader.at("FALSE");
    return [key, isPlain ? reader.next().value : reader.string()];
  };
  return Object.fromEntries(reader.parenthesized(() => reader.list(option)));
}

function readUse(reader: Reader): Statement {
  if (reader.atName(1)) reader.acceptOneOf("DATABASE", "SCHEMA", "NAMESPACE");
  return { kind: "use", database: reader.name("a database's name") };
}

function readSetTimeZone(reader: Reader): Statement | undefined {
  if (!reader.accept("TIME", "ZONE") || reader.peek().kind !== "string") return undefined;
  return { kind: "set", key: "spark.sql.session.timeZone", value: reader.string() };
}
