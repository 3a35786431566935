import { expect, test } from "vitest";
import { pyspark } from "../support/components.ts";
import { generatedCases } from "../support/spark-corpus/generate.ts";
import { judge } from "../support/spark-corpus/judge.ts";

test("generated cases show no silent difference", async (context) => {
  await pyspark(context);
  const cases = generatedCases(Number(process.env.KINDLAB_SEED ?? 1), Number(process.env.KINDLAB_CASES ?? 400));
  const { agrees, differs } = await judge(cases);
  expect(differs).toEqual([]);
  expect(agrees.length / Object.keys(cases).length).toBeGreaterThan(0.98);
});
