import { F, KindlabError, SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { functionNames } from "#dist/kernel-lib/query/functions/table.js";
import { supportedPage } from "../support/supported-page.ts";

test("the page of what is supported is up to date", async () => {
  await expect(supportedPage()).toMatchFileSnapshot("../../docs/supported.md");
});

test("at least 300 functions can be called from both F and SQL", () => {
  expect(functionNames().filter((name) => name in F).length).toBeGreaterThanOrEqual(300);
});

test("any function on any arguments gives a column or a KindlabError", async () => {
  const spark = SparkSession.builder.getOrCreate();
  const crashes = [];
  for (const name of functionNames()) {
    for (const args of ["", "NULL", "NULL, NULL", "NULL, NULL, NULL", "1, 'a'", "array(), map()", "'a', 1, 1"]) {
      try {
        await spark.sql(`SELECT \`${name}\`(${args})`).collect();
      } catch (error) {
        if (!(error instanceof KindlabError) || error.condition === "ENGINE_ERROR")
          crashes.push(`${name}(${args}): ${error.message}`);
      }
    }
  }
  expect(crashes).toEqual([]);
});
