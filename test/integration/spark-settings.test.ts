import { expect, test } from "vitest";
import { findSetting } from "#dist/kernel-lib/settings/spark-settings.js";
import { pyspark } from "../support/components.ts";
import { askSpark } from "../support/spark-corpus/ask-spark.ts";
import { trace } from "../support/spark-corpus/trace.ts";

/** The test sets these itself, or their defaults are a place on one machine or on the web. */
const OF_THIS_RUN = /shuffle\.partitions$|warehouse\.dir$|additionalRemoteRepositories$/;

test("the table has every setting that Spark lists, with Spark's default", async (context) => {
  await pyspark(context);
  const [listed] = await askSpark([await trace(({ spark }) => spark.sql("SET -v").select("key"))]);
  const keys = listed.value.rows.flat();
  expect(keys.length).toBeGreaterThan(300);
  expect(keys.filter((key) => !findSetting(key))).toEqual([]);

  const compared = keys.filter((key) => !OF_THIS_RUN.test(key));
  const [defaults] = await askSpark([await trace(({ spark }) => compared.map((key) => spark.conf.get(key)))]);
  expect(compared.map((key) => [key, findSetting(key).default ?? null])).toEqual(
    compared.map((key, i) => [key, defaults.value[i]]),
  );
});
