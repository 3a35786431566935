import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { describeAgreement, disagreements, REPORTS, resultsAfterSplit } from "#dist/bench/agreement.js";
import { REPORT_RESULTS } from "#dist/bench/report-results.js";
import { sparkResults } from "../support/reports.ts";

/** The results of a notebook that agrees with Spark to the last digit. */
function agreeing(report: string) {
  const spark = sparkResults(report);
  const compared = Object.entries(REPORT_RESULTS[report].compared);
  return Object.fromEntries(compared.map(([name, { against }]) => [name, spark[against ?? name]]));
}

/** The same value, with its last figure or text changed by more than any tolerance. */
function changed(value) {
  if (Array.isArray(value)) return value.with(-1, changed(value.at(-1)));
  return typeof value === "number" ? value + Math.abs(value) + 1 : `${value}?`;
}

function namesAtFault(report: string, ours, spark = sparkResults(report), partitions = "one"): string[] {
  return disagreements(report, ours, spark, partitions).map((line) => line.split(":")[0]);
}

describe.each(REPORTS)("%s", (report) => {
  const ours = agreeing(report);
  const spark = sparkResults(report);

  test("agrees with Spark's own results", () => {
    expect(disagreements(report, ours, spark)).toEqual([]);
  });

  test("fails when any one result is changed or missing", () => {
    for (const name of Object.keys({ ...spark, ...ours })) {
      expect(namesAtFault(report, { ...ours, [name]: changed(ours[name]) })).toEqual([name]);
      expect(namesAtFault(report, { ...ours, [name]: undefined })).toEqual([name]);
    }
  });

  test("on several partitions leaves out only what follows a split", () => {
    const allChanged = Object.fromEntries(Object.entries(ours).map(([name, value]) => [name, changed(value)]));
    const expected = Object.keys(ours).filter((name) => !resultsAfterSplit(report).includes(name));
    expect(namesAtFault(report, allChanged, spark, "several")).toEqual(expected);
  });

  test("names what it does not compare, with the reason, in the output and the docs", () => {
    const { notCompared } = REPORT_RESULTS[report];
    const docs = readFileSync("docs/performance.md", "utf8");
    for (const [name, reason] of Object.entries(notCompared)) {
      expect(readFileSync(`notebooks/${report}.ipynb`, "utf8")).toContain(name);
      expect(disagreements(report, { ...ours, [name]: 1 }, spark)).toEqual([]);
      expect(describeAgreement(report)).toContain(`Not compared: ${name}. ${reason}`);
      expect(docs).toContain(`\`${name}\``);
    }
    for (const name of resultsAfterSplit(report)) expect(describeAgreement(report)).toContain(name);
  });
});

test("the comparer sees a missing, a shortened and a slightly wrong result", () => {
  const spark = sparkResults("retail-chain");
  const ours = {
    ...spark,
    goldRows: undefined,
    split: spark.split.slice(1),
    byType: spark.byType.map(([type, mean]) => [type, mean * (1 + 1e-8)]),
  };
  expect(namesAtFault("retail-chain", ours)).toEqual(["goldRows", "byType", "split"]);
});

test("a figure may move within its tolerance, and no further", () => {
  const spark = sparkResults("retail-chain");
  const moved = (share, step) => ({ ...spark, forestRmse: spark.forestRmse * share, forestR2: spark.forestR2 + step });
  expect(namesAtFault("retail-chain", moved(1.06, -0.08))).toEqual([]);
  expect(namesAtFault("retail-chain", moved(1.08, -0.1))).toEqual(["forestRmse", "forestR2"]);
});

test("a result on neither list is a failure, whichever side gives it", () => {
  const spark = sparkResults("superstore");
  expect(namesAtFault("superstore", { ...spark, median: 1 })).toEqual(["median"]);
  expect(namesAtFault("superstore", spark, { ...spark, median: 1 })).toEqual(["median"]);
});

test("a result that Spark gives must be compared, and one that both sides lack is no agreement", () => {
  const spark = { ...sparkResults("retail-chain"), forecastR2: 0.5, rows: undefined };
  expect(namesAtFault("retail-chain", spark, spark)).toEqual(["rows", "forecastR2"]);
});
