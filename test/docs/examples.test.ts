import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { missingImports } from "../support/help-examples.ts";
import { code, folderWith, ipynb } from "../support/notebooks.ts";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const examplesIn = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts\n(.*?)^```/gms)].map(([, source]) => source);

const SALES = `Store,Dept,Type,Size,Weekly_Sales\n${Array.from({ length: 60 }, (_, i) => `${i % 7},${i % 3},${"AB"[i % 2]},${1000 * (i % 7)},${((i * 37) % 101) + 0.5}\n`).join("")}`;
const FILES = {
  "sales.csv": SALES,
  "export.csv": SALES,
  "book.txt": "to be or not to be",
  "inbox/1.csv": "Country,Total\nPeru,1.5\n",
};

/** What the pages take as given. */
const GIVEN = `import { F, SparkSession } from "kindlab";
const spark = SparkSession.builder.getOrCreate();
const sales = await spark.read.csv("sales.csv", { header: true, inferSchema: true });
await sales.write.mode("overwrite").parquet("sales.parquet");
const orders = sales.selectExpr("*", "Weekly_Sales AS Sales", "Dept AS Profit");
const [train, test] = orders.randomSplit([0.7, 0.3], 1);
const totals = sales.groupBy("Store").agg(F.sum("Weekly_Sales").alias("Total"));
const [top, stores] = [totals, sales];`;

test("every example in the manual passes the type checker, and runs", async () => {
  // The README's must stand alone.
  const cells = PAGES.flatMap((page) => {
    const examples = examplesIn(page).map((source) => code(`// ${page}\n${source}`));
    return examples.length === 0 || page === "README.md" ? examples : [code(GIVEN), ...examples];
  });
  expect(cells.length).toBeGreaterThan(PAGES.length);
  const cwd = folderWith({ ...FILES, "manual.ipynb": ipynb(cells) });
  const outcome = await kindlab(["run", "manual.ipynb"], { cwd, env: { KINDLAB_CACHE: join(cwd, "cache") } });
  expect(outcome.code, outcome.stderr).toBe(0);
});

test.each(PAGES)("the examples of %s show their imports", (page) => {
  expect(examplesIn(page).flatMap(missingImports)).toEqual([]);
});

test.each([...PAGES, "CONTRIBUTING.md"])("the links of %s lead to files", (page) => {
  const prose = readFileSync(page, "utf8").replace(/^```.*?^```|`[^`\n]*`/gms, "");
  const targets = [...prose.matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map(([, path]) => path);
  expect(targets.filter((path) => !existsSync(join(dirname(page), path)))).toEqual([]);
});
