import { SparkSession, vegaLite } from "kindlab";
import { expect, test } from "vitest";
import { CHART_STYLE, withDarkForm } from "#dist/kernel-lib/extensions/charts/page-style.js";
import { EXAMPLES, shop } from "../kernel-lib/extensions/charts/examples.ts";
import { openBrowser } from "../support/components.ts";
import { openLab, TOKEN } from "../support/jupyter-lab.ts";
import { code, folderWith, ipynb } from "../support/notebooks.ts";

const METADATA = { kernelspec: { name: "kindlab", display_name: "TypeScript (kindlab)", language: "typescript" } };

const CELL = `import { SparkSession } from "kindlab";
const df = SparkSession.builder.getOrCreate().range(3);
await df.selectExpr(Array.from({ length: 30 }, (_, i) => \`'several words of text' AS c\${i}\`)).show();
df.plot.bar({ x: "id", labels: true })`;

test("in JupyterLab's dark theme a chart is dark, and a wide table is light text that scrolls", async (context) => {
  const browser = await openBrowser(context);
  const settings = folderWith({
    "@jupyterlab/apputils-extension/themes.jupyterlab-settings": JSON.stringify({ theme: "JupyterLab Dark" }),
  });
  const cwd = folderWith({ "dark.ipynb": ipynb([code(CELL)], METADATA) });
  const address = await openLab(context, cwd, { env: { JUPYTERLAB_SETTINGS_DIR: settings } });
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(`${address}/doc/tree/dark.ipynb?token=${TOKEN}`);
  await page.getByText("TypeScript (kindlab) | Idle").waitFor();
  await page.locator(".jp-Notebook .cm-content").click();
  await page.keyboard.press("Control+Enter");

  const canvas = page.locator(".vega-embed canvas");
  const corner = () => canvas.evaluate((it) => [...it.getContext("2d").getImageData(1, 1, 1, 1).data]);
  await expect.poll(corner, { timeout: 120_000 }).toEqual([51, 51, 51, 255]);
  const table = await page.locator(".kindlab-table").evaluate((it) => {
    const cell = it.querySelector("td");
    const text = document.createRange();
    text.selectNodeContents(cell);
    const lines = text.getClientRects().length;
    return { scrolls: it.scrollWidth > it.clientWidth, lines, colour: getComputedStyle(cell).color };
  });
  expect(table).toEqual({ scrolls: true, lines: 1, colour: expect.stringContaining("255, 255, 255") });
});

test("a chart in a page follows its colour scheme, and keeps the user's colours", async (context) => {
  const df = shop(SparkSession.builder.getOrCreate(), 12);
  const own = { mark: { type: "tick", color: "crimson" }, encoding: { x: { field: "sales", type: "quantitative" } } };
  const charts = [EXAMPLES.bar(df), vegaLite(own, df), vegaLite({ ...own, background: "white" }, df)];
  const svgs = await Promise.all(charts.map((chart) => chart.toSVG()));
  const page = await (await openBrowser(context)).newPage({ colorScheme: "dark" });
  const fills = (selector) => page.$$eval(selector, (all) => all.map((it) => getComputedStyle(it).fill));
  const firstLabels = () =>
    page.$$eval("svg", (all) => all.map((it) => getComputedStyle(it.querySelector(".role-axis-label text")).fill));
  const [light, ink] = ["rgb(230, 233, 238)", "rgb(43, 48, 56)"];

  const figures = svgs.map((svg) => `<div class="kl-chart">${svg}</div>`).join("");
  await page.setContent(`<style>:root { color-scheme: light dark } ${CHART_STYLE}</style>${figures}`);
  expect(await firstLabels()).toEqual([light, light, ink]);
  expect(await fills("div:nth-of-type(2) .role-mark path")).toContain("rgb(220, 20, 60)");
  // In a browser, Vega gives the background as a style.
  await page.$eval("svg", (it) => {
    it.querySelector("rect").remove();
    it.style.backgroundColor = "white";
  });
  expect(await firstLabels()).toEqual([light, light, ink]);
  await page.emulateMedia({ colorScheme: "light" });
  expect(await firstLabels()).toEqual([ink, ink, ink]);

  await page.goto(`data:image/svg+xml;base64,${Buffer.from(withDarkForm(svgs[0])).toString("base64")}`);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await firstLabels()).toEqual([light]);
  await page.emulateMedia({ media: "print" });
  expect(await firstLabels()).toEqual([ink]);
});
