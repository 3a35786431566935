import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { DataFrame, F, KindlabError, Row, SparkSession, Window } from "kindlab";
import * as ml from "kindlab/ml";
import { afterEach, beforeAll, expect, test } from "vitest";
import { NOTICE_MIME } from "#dist/kernel-lib/display/mime.js";
import { captureOutput } from "../capture-output.ts";
import { askSpark } from "./ask-spark.ts";
import { trace } from "./trace.ts";

const RELATIVE_TOLERANCE = 1e-12;
const RECORDING_TIME_LIMIT = 1_800_000;

/**
 * Tests cases against what real Spark answered. A case is written once, as `({ spark, F, Window, ml }) => result`, and gives
 * a DataFrame, an action's result or an array of them; it must await each action that it does not return. Names, types,
 * nullability, rows, printed text and error classes must agree. Rows must be in Spark's order if the case sorts.
 *
 * With KINDLAB_RECORD=1 new and changed cases are first run on PySpark, and kept beside the test file.
 */
export function sparkCorpus(testFile, cases, { tolerance = RELATIVE_TOLERANCE } = {}) {
  const file = fileURLToPath(testFile).replace(/\.test\.ts$/, ".recorded.json");
  const recorded = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  const spark = SparkSession.builder.getOrCreate();

  if (process.env.KINDLAB_RECORD) beforeAll(() => record(cases, recorded, file), RECORDING_TIME_LIMIT);
  afterEach(() => {
    spark.conf.unset("spark.sql.ansi.enabled");
    spark.conf.unset("spark.sql.session.timeZone");
  });

  for (const [name, run] of Object.entries(cases)) {
    test(name, async () => {
      const steps = await trace(run);
      const { hash, ...expected } = recorded[name] ?? {};
      expect(hash, "The case is new or changed. Run it with KINDLAB_RECORD=1").toBe(hashOf(steps));
      const isOrdered = /"(orderBy|sort|randomSplit|sample)"|ORDER BY/i.test(steps);
      const [ours, theirs] = [await answer(run, spark), expected].map((it) => (isOrdered ? it : withSortedRows(it)));
      if ("error" in ours && "error" in theirs) {
        // Where Spark's error has no class of its own, failing is all that can be compared.
        if (/^[A-Z]/.test(theirs.error ?? "")) expect(classOf(ours.error), ours.message).toBe(classOf(theirs.error));
      } else {
        expect(snapTo(ours, theirs, tolerance)).toEqual(theirs);
      }
    });
  }
}

const hashOf = (steps) => createHash("sha256").update(steps).digest("hex").slice(0, 10);
const classOf = (condition) => condition.split(".")[0];

async function record(cases, recorded, file) {
  const traced = await Promise.all(
    Object.entries(cases).map(async ([name, run]) => ({ name, steps: await trace(run) })),
  );
  const stale = traced.filter(({ name, steps }) => recorded[name]?.hash !== hashOf(steps));
  const answers = stale.length ? await askSpark(stale.map(({ steps }) => steps)) : [];
  for (const [i, { name, steps }] of stale.entries()) recorded[name] = { hash: hashOf(steps), ...answers[i] };
  const lines = traced.map(({ name }) => `${JSON.stringify(name)}: ${JSON.stringify(recorded[name])}`);
  writeFileSync(file, `{\n${lines.join(",\n")}\n}\n`);
}

async function answer(run, spark) {
  try {
    let value = null;
    const bundles = await captureOutput(async () => {
      value = await plain(run({ spark, F, Window, ml }));
    });
    const printed = bundles
      .filter((bundle) => !(NOTICE_MIME in bundle))
      .map((bundle) => `${bundle["text/plain"]}\n`)
      .join("");
    return { value, ...(printed && { printed }) };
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
  const key = (row) => JSON.stringify(row, (_, it) => (typeof it === "number" ? it.toPrecision(9) : it));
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
