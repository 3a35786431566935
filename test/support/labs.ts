import { join, resolve } from "node:path";
import { SparkSession } from "kindlab";
import { code } from "./notebooks.ts";
import { readJson } from "./reports.ts";

export const SHIPPED_LAB = resolve("notebooks/labs/five-mistakes.ipynb");

export const graded = (source, nbgrader) => ({ ...code(source), metadata: { nbgrader } });

/** The shipped lab, with one answer that drops too many rows. It earns 8 of the 10 points. */
export function carelessSubmission(): string {
  const notebook = readJson(SHIPPED_LAB);
  notebook.cells.find(({ id }) => id === "rows").source = "const known = orders.na.drop();";
  return JSON.stringify(notebook);
}

export async function gradebookRows(folder: string, options = {}) {
  const spark = SparkSession.builder.getOrCreate();
  const gradebook = await spark.read.csv(join(folder, "gradebook.csv"), { header: true, ...options });
  return gradebook.collect();
}
