import type { SqlWriter } from "../../query/functions/definition.js";
import { isPlainName } from "./relation.js";

// SQL has no `let`. These are the ways for the SQL that `body` writes to use a value several times.

/** Longer SQL is computed once and named, instead of being repeated. */
const MAX_REPEATED_LENGTH = 160;

export const isShort = (sql: string): boolean => sql.length <= MAX_REPEATED_LENGTH;

let lastBinding = 0;

/** Writes each value's SQL wherever it is used. */
export const repeat: SqlWriter["reuse"] = (values, body) =>
  `(${body(...values.map((value) => (isPlainName(value) ? value : `(${value})`)))})`;

/** Computes each value once, by binding it to the parameter of a lambda over a list of one item. */
export const once: SqlWriter["once"] = (values, body) => {
  const name = `v${++lastBinding}`;
  if (values.length === 1) return `list_transform([${values[0]}], lambda ${name}: ${body(name)})[1]`;
  const packed = values.map((value, i) => `a${i} := ${value}`).join(", ");
  const fields = values.map((_, i) => `struct_extract(${name}, 'a${i}')`);
  return `list_transform([struct_pack(${packed})], lambda ${name}: ${body(...fields)})[1]`;
};

/** Repeats short SQL, and binds long SQL. */
export const reuse: SqlWriter["reuse"] = (values, body) => (values.every(isShort) ? repeat : once)(values, body);
