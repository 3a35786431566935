import { expect, test } from "vitest";
import { startChecker } from "../../../support/checker.ts";

const { errorOf } = startChecker();
const NUMBERS = "spark.sparkContext.range(3)";

test.each([
  `(await ${NUMBERS}.map((n) => [n]).reduce((a, b) => a.concat(b)))[2].toFixed();`,
  `(await ${NUMBERS}.map((n) => [n]).reduce((a, b) => [...a, ...b]))[2].toFixed();`,
  `(await ${NUMBERS}.map((n) => [n, -n]).reduce((a, b) => a.concat(b)))[5].toFixed();`,
  `${NUMBERS}.map((n) => [n % 2, [n]]).reduceByKey((a, b) => a.concat(b)).mapValues((all) => all[1].toFixed());`,
  `${NUMBERS}.keyBy((n) => n % 2).mapValues((n) => [n, 1]).reduceByKey((a, b) => a.concat(b));`,
  `const pair: [number, number] = await ${NUMBERS}.map((n) => [n, 1]).reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);`,
])("a reduction may join lists: %s", (cell) => {
  expect(errorOf(cell)).toBeUndefined();
});

test.each([
  `await ${NUMBERS}.reduce((a, b) => [a, b]);`,
  `await ${NUMBERS}.map((n) => [n]).reduce((a, b) => a.length + b.length);`,
])("a reduction to another type is still a mistake: %s", (cell) => {
  expect(errorOf(cell)).toMatch(/^TypeCheckError/);
});
