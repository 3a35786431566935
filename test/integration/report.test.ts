import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.js";
import { need, openBrowser, python } from "../support/components.ts";
import { code, folderWith, ipynb, text } from "../support/notebooks.js";
import { CHROMIUM, PDF_TO_TEXT } from "../support/programs.ts";

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="20"/>';
const CHART = { "image/svg+xml": PICTURE, "text/plain": "A chart" };
const MARKUP = "<img src=x onerror=document.title=1>";

const NOTEBOOK = ipynb([
  text("# Stores\n![local](local.svg) ![attached](attachment:a.svg) <script>document.title = 1</script>", {
    "a.svg": { "image/svg+xml": PICTURE },
  }),
  code('const name = "a";', "parameters"),
  code('import { record, SparkSession } from "kindlab";\nconst spark = SparkSession.builder.getOrCreate();'),
  code("const df = spark.createDataFrame([{ name, sales: 1.5 }]);\nawait df.show();"),
  code(`({ [Symbol.for("Jupyter.display")]: () => (${JSON.stringify(CHART)}) })`),
  code('console.log(name.repeat(20));\nrecord("rows", await df.count())'),
  code('throw new Error("the end");'),
  code("1"),
]);

/** Runs the notebook to its failing cell, and returns the folder of its outputs. */
async function run(): Promise<string> {
  const cwd = folderWith({ "a.ipynb": NOTEBOOK, "local.svg": PICTURE });
  const outcome = await kindlab(["run", "a.ipynb", "-p", `name=${MARKUP}`, "-o", "out.ipynb", "-o", "out.html"], {
    cwd,
  });
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining("failed at cell 7") });
  rmSync(join(cwd, "local.svg"));
  return cwd;
}

test("the saved notebook is valid to nbformat, and nbconvert has a form for every output", async (context) => {
  const script = [
    "import json, warnings, nbformat, nbconvert",
    "exporter = nbconvert.HTMLExporter()",
    "warnings.simplefilter('error', UserWarning)",
    "warnings.simplefilter('error', FutureWarning)",
    "saved = json.load(open('out.ipynb', encoding='utf-8'))",
    "nbformat.validate(saved)",
    "html, _ = exporter.from_filename('out.ipynb')",
    "print(saved['nbformat_minor'], 'kindlab-table' in html, 'the end' in html)",
  ];
  const { stdout, stderr } = spawnSync(await python(context), ["-c", script.join("\n")], {
    cwd: await run(),
    encoding: "utf8",
  });
  expect([stderr, stdout.trim()]).toEqual(["", "5 True True"]);
});

test("the report opens offline, loads nothing, runs nothing and fits a phone", async (context) => {
  const browser = await openBrowser(context);
  const url = pathToFileURL(join(await run(), "out.html")).href;
  const page = await browser.newPage({ offline: true, viewport: { width: 375, height: 700 } });
  const events: string[] = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  await page.goto(url);

  expect(events).toEqual([url]);
  expect(await page.title()).toBe("Stores");
  expect(await page.locator(".kindlab-table td").allTextContents()).toEqual([MARKUP, "1.5"]);
  expect(await page.evaluate("[...document.images].map((it) => it.naturalWidth > 0 && it.alt !== '')")).toEqual([
    true,
    true,
    true,
  ]);
  expect(await page.getByRole("alert").innerText()).toContain("the end");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);

  expect(await page.locator(".source:visible").count()).toBe(8);
  await page.getByLabel("Show code").uncheck();
  expect(await page.locator(".source:visible").count()).toBe(0);
});

const CHARTED = ipynb([
  text("# Doanh thu cửa hàng\nBiểu đồ $\\sum_i x_i$"),
  code(`import { SparkSession } from "kindlab";
    await SparkSession.builder.getOrCreate().createDataFrame([["Hà Nội", 3], ["Huế", 5]], ["city", "sales"]).plot.bar({ x: "city", y: "sales" }).show();`),
]);

test("a chart in a report answers the pointer, offline, and follows the theme", async (context) => {
  const cwd = folderWith({ "a.ipynb": CHARTED });
  await kindlab(["run", "a.ipynb", "-o", "a.html"], { cwd });
  const page = await (await openBrowser(context)).newPage({ offline: true });
  await page.goto(pathToFileURL(join(cwd, "a.html")).href);
  await page.locator(".live .mark-rect path").last().hover();
  expect(await page.locator(".tip").innerText()).toMatch(/city: Huế\s+sales: 5/);

  const inks = `["body", ".live .role-axis-label text"].map((it) => {
    const { color, fill } = getComputedStyle(document.querySelector(it));
    return Number.parseInt((it === "body" ? color : fill).slice(4)) > 128 ? "pale" : "dark";
  })`;
  expect(await page.evaluate(inks)).toEqual(["dark", "dark"]);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await page.evaluate(inks)).toEqual(["pale", "pale"]);
});

test("a PDF has its charts as vectors, its accents, and no code if it is asked", async (context) => {
  need(context, CHROMIUM);
  const cwd = folderWith({ "a.ipynb": CHARTED });
  expect((await kindlab(["run", "a.ipynb", "-o", "a.pdf", "--no-code"], { cwd })).code).toBe(0);
  const printed = spawnSync(need(context, PDF_TO_TEXT), ["a.pdf", "-"], { cwd, encoding: "utf8" }).stdout.normalize();
  expect(printed).toMatch(/Doanh thu cửa hàng.*Hà Nội.*Figure 1.*How this was made/s);
  expect([
    printed.includes("SparkSession"),
    readFileSync(join(cwd, "a.pdf"), "latin1").includes("/Subtype /Image"),
  ]).toEqual([false, false]);
});
