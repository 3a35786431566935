import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { openBrowser } from "../support/components.ts";
import { openLab, TOKEN } from "../support/jupyter-lab.ts";
import { code, folderWith, ipynb } from "../support/notebooks.ts";
import { screenshot } from "../support/screenshots.ts";

const METADATA = { kernelspec: { name: "kindlab", display_name: "TypeScript (kindlab)", language: "typescript" } };

const CELLS = [
  `import { F, SparkSession, dataset, input } from "kindlab";
import { app } from "kindlab/ui";

const spark = SparkSession.builder.getOrCreate();
const sales = await spark.read.csv(await dataset("walmart/sales data-set.csv"), { header: true, inferSchema: true });
sales.limit(3)`,
  `const totals = sales.groupBy("Store").agg(F.sum("Weekly_Sales").alias("Total")).orderBy(F.desc("Total"));
totals.limit(10).plot.bar({ x: "Store", y: "Total", title: "The ten best stores", labels: true, height: 220 })`,
  `await app((ui) => {
  const count = ui.slider("Stores", { min: 1, max: 10, value: 3 });
  ui.metric("Rows in the table", count);
  ui.table(totals.limit(count));
});`,
  'console.log("looping");\nfor (;;);',
  'console.log("Hello", await input("Name?"), await totals.count());',
  "",
];

test("JupyterLab draws a chart and a live slider, interrupts, asks for input, completes and helps", async (context) => {
  const browser = await openBrowser(context);
  const cwd = folderWith({
    "stores.ipynb": ipynb(
      CELLS.map((source) => code(source)),
      METADATA,
    ),
  });
  const address = await openLab(context, cwd, { env: { KINDLAB_DATA: process.env.KINDLAB_DATA ?? "" } });
  const page = await browser.newPage({ viewport: { width: 1240, height: 860 } });
  page.setDefaultTimeout(60_000);
  await page.goto(`${address}/doc/tree/stores.ipynb?token=${TOKEN}`);
  await page.getByText("TypeScript (kindlab) | Idle").waitFor();

  const cell = (index) => page.locator(".jp-Notebook .jp-Cell").nth(index);
  const runCell = async (index) => {
    await cell(index).locator(".cm-content").click();
    await page.keyboard.press("Control+Enter");
  };
  await runCell(0);
  await cell(0).locator(".kt table").waitFor();
  await runCell(1);
  await cell(1).locator(".vega-embed canvas").waitFor();
  await cell(0).scrollIntoViewIfNeeded();
  await screenshot(page, "notebook", {});

  await runCell(2);
  await cell(2).getByRole("slider", { name: "Stores" }).press("ArrowRight");
  await expect.poll(() => cell(2).locator("tbody tr").count(), { timeout: 20_000 }).toBe(4);
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => cell(2).locator(".kl-figure-value").innerText(), { timeout: 20_000 }).toBe("5");
  await screenshot(page, "app-in-notebook", {});

  await runCell(3);
  await cell(3).locator(".jp-OutputArea").getByText("looping").waitFor();
  await page.getByRole("button", { name: /Interrupt the kernel/ }).click();
  await cell(3).getByText("The cell was interrupted").waitFor();

  await runCell(4);
  await cell(4).locator(".jp-Stdin-input").fill("Ada");
  await page.keyboard.press("Enter");
  await cell(4).getByText("Hello Ada 45").waitFor();

  await cell(5).locator(".cm-content").click();
  await page.keyboard.type('sales.select("');
  // JupyterLab closes its list if the notebook is still scrolling to the cell, so it may take another try.
  await vi.waitFor(
    async () => {
      await cell(5).locator(".cm-content").click();
      await page.keyboard.press("End");
      await page.keyboard.press("Tab");
      await page.locator(".jp-Completer-item", { hasText: "Weekly_Sales" }).click({ timeout: 10_000 });
    },
    { timeout: 60_000 },
  );
  await expect.poll(() => cell(5).locator(".cm-content").innerText()).toContain('sales.select("Weekly_Sales');
  await page.keyboard.press("Home");
  for (let i = 0; i < 8; i++) await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Shift+Tab");
  await page.locator(".jp-Tooltip").getByText("Only these columns and expressions").waitFor();
  await screenshot(page, "help", {});
});

test("JupyterLab shows the logo, highlights SQL cells, and adds the import of a completed name", async (context) => {
  const browser = await openBrowser(context);
  const cells = [
    "%%sql\nSELECT `Store`, sum(Sales) AS total -- by store\nFROM sales WHERE Kind = 'A'",
    "const from = 1;",
    "",
  ];
  const notebook = ipynb(
    cells.map((source) => code(source)),
    METADATA,
  );
  const address = await openLab(context, folderWith({ "cells.ipynb": notebook }));
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  page.setDefaultTimeout(60_000);
  await page.goto(`${address}/lab?token=${TOKEN}`);
  const logo = page.locator('.jp-LauncherCard[title*="kindlab"] img').first();
  await expect.poll(() => logo.evaluate((image) => image.naturalWidth), { timeout: 60_000 }).toBe(64);
  await screenshot(page, "launcher", {});

  await page.locator(".jp-DirListing-item", { hasText: "cells.ipynb" }).dblclick();
  await page.getByText("TypeScript (kindlab) | Idle").waitFor();
  const editor = (index) => page.locator(".jp-Notebook .jp-Cell .cm-content").nth(index);
  const languageOf = (index) => expect.poll(() => editor(index).getAttribute("data-language"), { timeout: 20_000 });
  await languageOf(0).toBe("sql");
  await languageOf(1).toBe("typescript");
  await editor(1).fill("%%sql\nSELECT 1");
  await languageOf(1).toBe("sql");
  await editor(1).fill("const from = 1;");
  await languageOf(1).toBe("typescript");

  const completeWith = async (typed, label) => {
    await editor(2).click();
    await page.keyboard.press("Control+End");
    await page.keyboard.type(typed);
    const item = page
      .locator(".jp-Completer-item")
      .filter({ has: page.getByText(label) })
      .first();
    // JupyterLab closes its list if the notebook is still scrolling to the cell, so it may take another try.
    await vi.waitFor(
      async () => {
        if (!(await item.isVisible())) await page.keyboard.press("Tab");
        await item.waitFor({ timeout: 15_000 });
      },
      { timeout: 60_000 },
    );
    await screenshot(page, `import-${typed.length}`, {});
    await item.click();
  };
  const lines = () => expect.poll(() => editor(2).locator(".cm-line").allInnerTexts(), { timeout: 20_000 });
  await completeWith("const a = new KMea", /^KMeans$/);
  await lines().toEqual(['import { KMeans } from "kindlab/ml";', "const a = new KMeans"]);
  await completeWith(", b = new VectorAss", /^VectorAssembler$/);
  await lines().toEqual([
    'import { KMeans, VectorAssembler } from "kindlab/ml";',
    "const a = new KMeans, b = new VectorAssembler",
  ]);
});

test("kindlab run --server runs a notebook there, leaves no kernel, and never shows the token", async (context) => {
  const cells = [
    code('import { record } from "kindlab";\nconsole.log(record("threads", process.env.KINDLAB_THREADS));'),
    code('throw new Error("the end")'),
  ];
  const cwd = folderWith({ "a.ipynb": ipynb(cells), "dies.ipynb": ipynb([code("process.exit(1)")]) });
  const address = await openLab(context, cwd);
  const run = (name, token, server = address) =>
    kindlab(["run", name, "--server", server, "--threads", "3", "--results", "r.json", "-o", "out.ipynb"], {
      cwd,
      env: { JUPYTER_TOKEN: token },
    });

  const outcome = await run("a.ipynb", TOKEN, `${address}/lab`);
  expect(outcome).toMatchObject({ code: 1, stdout: "", stderr: expect.stringMatching(/failed at cell 2.*the end/s) });
  expect(JSON.parse(readFileSync(join(cwd, "r.json"), "utf8"))).toEqual({ threads: "3" });
  expect(outcome.stderr + readFileSync(join(cwd, "out.ipynb"), "utf8")).not.toContain(TOKEN);

  expect(await run("dies.ipynb", TOKEN)).toMatchObject({ code: 1, stderr: expect.stringContaining("The kernel died") });
  expect(await (await fetch(`${address}/api/kernels?token=${TOKEN}`)).json()).toEqual([]);
  expect(await run("a.ipynb", "wrong")).toMatchObject({ code: 1, stderr: expect.stringContaining("JUPYTER_TOKEN") });
});

test("kindlab open makes a private JupyterLab that has the kernel", async (context) => {
  const address = await openLab(context, folderWith(), { args: ["--private"] });
  const specs = await (await fetch(`${address}/api/kernelspecs?token=${TOKEN}`)).json();
  expect(specs.default).toBe("kindlab");
});
