import { expect, test } from "vitest";
import { findSetting, settingNames } from "#dist/kernel-lib/query/settings/spark-settings.js";
import { pyspark } from "../support/components.ts";
import { askSpark } from "../support/spark-corpus/ask-spark.ts";
import { trace } from "../support/spark-corpus/trace.ts";

/** The test sets these itself, or their defaults are a place on one machine or on the web. */
const OF_THIS_RUN = /shuffle\.partitions$|warehouse\.dir$|additionalRemoteRepositories$/;

test("the table has every setting that Spark lists, with Spark's default", async (context) => {
  await pyspark(context);
  const names = settingNames().filter((name) => name.startsWith("spark.sql.") && !OF_THIS_RUN.test(name));
  const [listed, defaults] = await askSpark([
    await trace(({ spark }) => spark.sql("SET -v").select("key")),
    await trace(({ spark }) => names.map((name) => spark.conf.get(name))),
  ]);
  const keys = listed.value.rows.flat();
  expect(keys.length).toBeGreaterThan(300);
  expect(keys.filter((key) => !findSetting(key))).toEqual([]);
  expect(names.map((name) => [name, findSetting(name).default ?? null])).toEqual(
    names.map((name, i) => [name, defaults.value[i]]),
  );
});
