// Whether kindlab's columns and rows are those of a result file.
import { newAttribute } from "#dist/kernel-lib/core/plan/attribute.js";
import { project } from "#dist/kernel-lib/core/plan/nodes.js";
import { hiveRows } from "./hive-text.js";

/** CHAR(n) and VARCHAR(n) are STRING here. */
const withoutLengths = (schema) => schema.replace(/(?<=[:<,])(var)?char\(\d+\)/g, "string");

export const schemaText = (plan) => `struct<${plan.output.map(({ name, type }) => `${name}:${type.simpleString()}`)}>`;

export const hasNames = (plan, { schema }) => schemaText(plan).replace(/#\d+/g, "#x") === withoutLengths(schema);

/** A name may hold any character, so the types are looked for in turn. */
export function hasTypes(plan, { schema }) {
  if (plan.output.length === 0) return schema === "struct<>";
  const expected = `${withoutLengths(schema).slice(0, -1)},`;
  let position = 0;
  for (const [i, { type }] of plan.output.entries()) {
    const ending = `:${type.simpleString()},`;
    const found = i === plan.output.length - 1 ? expected.lastIndexOf(ending) : expected.indexOf(ending, position);
    if (found < position) return false;
    position = found + ending.length;
  }
  return position === expected.length;
}

/** Rows must come in Spark's order only where ORDER BY fixes it. */
export async function hasRows(spark, plan, rows, { sql, output }) {
  if (joined(rows) === output) return true;
  const runs = /\b(sort|cluster)\s+by\b/i.test(sql) ? undefined : await tiedRuns(spark, plan);
  if (!runs && joined(rows.toSorted()) === output) return true;
  const expected = output.split("\n");
  // Spark sorts the text of unordered rows, so text that is in order has already had its chance.
  if (!runs && joined(expected.toSorted()) === output && !rows.some((row) => row.includes("\n"))) return false;
  const unread = [...rows];
  for (const length of runs ?? [rows.length]) {
    const lines = unread.splice(0, length).flatMap((row) => row.split("\n"));
    if (unordered(lines) !== unordered(expected.splice(0, lines.length))) return false;
  }
  return expected.length === 0;
}

const joined = (rows) => rows.join("\n").trimEnd();

/** The end of a file's output is trimmed, so blank lines and trailing blanks cannot count. */
const unordered = (lines) => joined(lines.map((line) => line.trimEnd()).sort()).trimStart();

/** If the plan ends in a sort, the length of each run of rows whose keys tie. */
async function tiedRuns(spark, plan) {
  const limits = [];
  let node = plan;
  for (; ["project", "limit", "subquery"].includes(node.kind); node = node.child) {
    if (node.kind === "limit") limits.unshift(node);
  }
  if (node.kind !== "sort") return undefined;
  const items = node.order.map(({ key }) => ({ attribute: newAttribute("key", key.type), expression: key }));
  let keys = await hiveRows(spark, project(node, items));
  for (const { offset, count } of limits) keys = keys.slice(offset, offset + count);
  const runs = [];
  for (const [i, key] of keys.entries()) {
    if (key === keys[i - 1]) runs[runs.length - 1]++;
    else runs.push(1);
  }
  return runs;
}
