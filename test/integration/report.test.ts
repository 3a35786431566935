import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { VEGA_LITE_MIME } from "#dist/kernel-lib/display/mime.js";
import { kindlab } from "../support/command-line.js";
import { openBrowser, python } from "../support/components.ts";
import { code, folderWith, ipynb, text } from "../support/notebooks.js";

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="20"/>';
const CHART = { [VEGA_LITE_MIME]: { mark: "bar" }, "image/svg+xml": PICTURE, "text/plain": "A chart" };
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
