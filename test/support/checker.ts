import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { CellCompiler } from "#dist/src/kernel/compiler/cell-compiler.js";

/** The cell that the checker's and the kernel's cases follow. */
export const GIVEN = `
  import { Column, F, Row, SparkSession } from "kindlab";
  import { LinearRegression, Pipeline, StringIndexer, VectorAssembler, Vectors } from "kindlab/ml";
  const spark = SparkSession.builder.getOrCreate();
  const df = spark.createDataFrame(
    [[4000, "West", 2, 5], [10, "West", 3, 7], [5000, "East", 5, 11], [20, "East", 1, 3]],
    ["Sales", "Region", "Quantity", "Profit"],
  );
  const big = F.col("Sales").gt(3000), west = F.col("Region").equalTo("West");
  const both = [big, west];
  const assembler = new VectorAssembler({ inputCols: ["Quantity"], outputCol: "features" });
  const fitted = await new Pipeline({ stages: [assembler, new LinearRegression({ labelCol: "Profit" })] }).fit(df);`;

/** A notebook's compiler that has seen `GIVEN`, for all the tests of a file. It runs nothing. */
export function startChecker() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "kindlab checker-")));
  afterAll(() => rmSync(folder, { recursive: true }));
  const compiler = new CellCompiler(folder, join(folder, "cache"));
  const errorOf = (source: string): string | undefined => compiler.compile(source).error?.traceback.join("\n");
  const failure = errorOf(GIVEN);
  if (failure) throw new Error(failure);
  return {
    errorOf,
    /** The code that a cell's first error offers in its place. */
    rewriteOf: (source: string) => compiler.compile(source).error?.evalue.split(" Write:\n")[1]?.replace(/^ {4}/gm, ""),
  };
}
