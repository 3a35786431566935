import { isDeepStrictEqual } from "node:util";
import { DataFrame, F, KindlabError, Row, Window } from "kindlab";
import * as ml from "kindlab/ml";
import { FINDING_MIME, NOTICE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { captureOutput } from "../capture-output.ts";

export const RELATIVE_TOLERANCE = 1e-12;

const classOf = (condition) => condition.split(".")[0];

/** The two outcomes in the form in which they must be equal. */
export function comparable(ourOutcome, theirOutcome, { isOrdered, tolerance = RELATIVE_TOLERANCE }) {
  const ours = isOrdered ? ourOutcome : withSortedRows(ourOutcome);
  const theirs = isOrdered ? theirOutcome : withSortedRows(theirOutcome);
  if (!("error" in ours && "error" in theirs)) return [snapTo(ours, theirs, tolerance), theirs];
  // Where Spark's error has no class of its own, failing is all that can be compared.
  return /^[A-Z]/.test(theirs.error ?? "") ? [classOf(ours.error), classOf(theirs.error)] : ["fails", "fails"];
}

/**
 * How kindlab's outcome stands to Spark's: "agrees", "refuses" by name, "fails too" with another class, or "differs".
 * Where Spark fails with what it reports as a bug of its own, there is "no answer" to compare with.
 */
export function verdict(ours, theirs, options = {}) {
  if (isDeepStrictEqual(...comparable(ours, theirs, options))) return "agrees";
  if (theirs.error === "INTERNAL_ERROR") return "no answer";
  if (/^(UNSUPPORTED_FEATURE|UNSUPPORTED_TIME_TYPE|UNRESOLVED_ROUTINE)$/.test(ours.error)) return "refuses";
  return "error" in ours && "error" in theirs ? "fails too" : "differs";
}

/** The settings that a case may change. replay.py resets the same ones. */
const SETTINGS = ["ansi.enabled", "session.timeZone", "orderByOrdinal", "groupByOrdinal", "groupByAliases"];

export function resetSettings(spark) {
  for (const setting of SETTINGS) spark.conf.unset(`spark.sql.${setting}`);
}

/** What kindlab answers to a case. */
export async function answer(run, spark) {
  try {
    let value = null;
    const bundles = await captureOutput(async () => {
      value = await plain(run({ spark, F, Window, ml }));
    });
    const printed = bundles
      .filter((bundle) => !(NOTICE_MIME in bundle || FINDING_MIME in bundle))
      .map((bundle) => `${bundle["text/plain"]}\n`)
      .join("");
    return printed ? { value, printed } : { value };
  } catch (error) {
    if (!(error instanceof KindlabError) || error.condition === "ENGINE_ERROR") throw error;
    return { error: error.condition, message: error.message };
  }
}

async function plain(promised) {
  const value = await promised;
  if (value instanceof DataFrame) {
    const nullable = value.schema.fields.map((field) => (field.nullable ? "?" : "!")).join("");
    return { schema: value.schema.simpleString(), nullable, rows: await plain(value.collect()) };
  }
  if (value instanceof Date) return value.toISOString();
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (value === null || typeof value !== "object") return value ?? null;
  if (!(value instanceof Row) && value.toArray) return value.toArray();
  if (value instanceof Map || !(Symbol.iterator in value)) {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(await plain(entries));
  }
  const items = [];
  for (const item of value) items.push(await plain(item));
  return items;
}

function withSortedRows(outcome) {
  // PySpark hands over a map's entries in the order of Java's hashes.
  const steady = (it) => (it?.constructor === Object ? Object.entries(it).sort() : it);
  const key = (row) => JSON.stringify(row, (_, it) => (typeof it === "number" ? it.toPrecision(9) : steady(it)));
  const byKey = (a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b));
  return JSON.parse(JSON.stringify(outcome), (name, it) =>
    name === "rows" && Array.isArray(it) ? it.sort(byKey) : it,
  );
}

/** Ours, with Spark's number wherever the two differ only in their last digits. */
function snapTo(ours, theirs, tolerance) {
  if (typeof ours === "number" && typeof theirs === "number") {
    const areWhole = Number.isSafeInteger(ours) && Number.isSafeInteger(theirs);
    return Math.abs(ours - theirs) <= (areWhole ? 0 : tolerance * Math.abs(theirs)) ? theirs : ours;
  }
  if (ours === null || typeof ours !== "object") return ours;
  const entries = Object.entries(ours).map(([key, item]) => [key, snapTo(item, theirs?.[key], tolerance)]);
  return Array.isArray(ours) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
