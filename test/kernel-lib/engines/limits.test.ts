import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { F, KindlabError, SparkSession } from "kindlab";
import { expect, test } from "vitest";
import { LIBRARY } from "#dist/bench/suite.js";
import { folderWith } from "../../support/notebooks.ts";

test("a collect that is too large for memory fails with advice, and the process goes on", () => {
  const script = `
    import { SparkSession } from ${LIBRARY};
    const rows = SparkSession.builder.getOrCreate().range(1e9).selectExpr("id", "md5(string(id)) AS text");
    for (const large of [rows, rows.rdd]) await large.collect().catch((error) => console.log(error.message));
    console.log((await rows.take(5000)).length);`;
  const { stdout, status } = spawnSync(
    process.execPath,
    ["--max-old-space-size=300", "--input-type=module", "-e", script],
    { encoding: "utf8" },
  );
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^(\[RESULT_TOO_LARGE\].*\n.*toLocalIterator.*\n){2}5000\n$/),
  ]);
});

test("any date pattern gives a result or a KindlabError", async () => {
  const times = SparkSession.builder
    .getOrCreate()
    .sql("SELECT TIMESTAMP '2024-02-29 13:14:15.678' AS at, '29/2/2024' AS text");
  await fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(..."yyMMddHhmsSaEXZVQD'[]/ :%\\é") }),
      fc.boolean(),
      async (pattern, isParsed) => {
        try {
          expect(
            await times
              .select(isParsed ? F.try_to_timestamp("text", F.lit(pattern)) : F.date_format("at", pattern))
              .collect(),
          ).toHaveLength(1);
        } catch (error) {
          expect(error).toBeInstanceOf(KindlabError);
          expect(error.condition).not.toBe("ENGINE_ERROR");
        }
      },
    ),
    { seed: 5, numRuns: 200 },
  );
});

test("a JSON string of 20 MB is read", async () => {
  const folder = folderWith({ "long.json": `{"text":"${"a".repeat(2e7)}","n":1.0}` });
  const df = await SparkSession.builder.getOrCreate().read.json(`${folder}/long.json`);
  expect([...(await df.selectExpr("length(text)").first())]).toEqual([2e7]);
});
