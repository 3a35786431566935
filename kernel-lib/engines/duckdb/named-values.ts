import type { SqlWriter } from "../../query/functions/definition.js";
import { isPlainName } from "./relation.js";

// Ways for the SQL that `body` writes to mention values several times.

/** Longer SQL is computed once and named, instead of being repeated. */
const MAX_REPEATED_LENGTH = 160;

export const isShort = (sql: string): boolean => sql.length <= MAX_REPEATED_LENGTH;

let lastBinding = 0;

export const repeat: SqlWriter["reuse"] = (values, body) =>
  `(${body(...values.map((value) => (isPlainName(value) ? value : `(${value})`)))})`;

export const once: SqlWriter["once"] = (values, body) => {
  const name = `v${++lastBinding}`;
  if (values.length === 1) return `list_transform([${values[0]}], lambda ${name}: ${body(name)})[1]`;
  const packed = values.map((value, i) => `a${i} := ${value}`).join(", ");
  const fields = values.map((_, i) => `struct_extract(${name}, 'a${i}')`);
  return `list_transform([struct_pack(${packed})], lambda ${name}: ${body(...fields)})[1]`;
};

export const reuse: SqlWriter["reuse"] = (values, body) => (values.every(isShort) ? repeat : once)(values, body);
