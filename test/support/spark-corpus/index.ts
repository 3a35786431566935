import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SparkSession } from "kindlab";
import { afterEach, beforeAll, expect, test } from "vitest";
import { askSpark } from "./ask-spark.ts";
import { answer, comparable, resetSettings } from "./compare.ts";
import { legendFor } from "./legend.ts";
import { trace } from "./trace.ts";

const RECORDING_TIME_LIMIT = 1_800_000;

/**
 * Tests cases against what real Spark answered. A case is written once, as `({ spark, F, Window, ml }) => result`, and gives
 * a DataFrame, an action's result or an array of them; it must await each action that it does not return. Names, types,
 * nullability, rows, printed text and error classes must agree. Rows must be in Spark's order if the case sorts.
 *
 * With KINDLAB_RECORD=1 new and changed cases are first run on PySpark, and kept beside the test file.
 */
export function sparkCorpus(testFile, cases, { tolerance } = {}) {
  const file = fileURLToPath(testFile).replace(/\.test\.ts$/, ".recorded.json");
  const recorded = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  const spark = SparkSession.builder.getOrCreate();

  if (process.env.KINDLAB_RECORD) beforeAll(() => record(cases, recorded, file), RECORDING_TIME_LIMIT);
  afterEach(() => resetSettings(spark));

  for (const [name, run] of Object.entries(cases)) {
    test(name, async () => {
      const steps = await trace(run);
      const { hash, ...expected } = recorded[name] ?? {};
      expect(hash, "The case is new or changed. Run it with KINDLAB_RECORD=1").toBe(hashOf(steps));
      const outcome = await answer(run, spark);
      const isOrdered = /"(orderBy|sort|randomSplit|sample)"|ORDER BY/i.test(steps);
      const [ours, theirs] = comparable(outcome, expected, { isOrdered, tolerance });
      expect(ours, legendFor(outcome, expected, isOrdered)).toEqual(theirs);
    });
  }
}

const hashOf = (steps) => createHash("sha256").update(steps).digest("hex").slice(0, 10);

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
