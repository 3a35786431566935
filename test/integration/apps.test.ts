import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "#dist/bench/visitor.js";
import { openBrowser } from "../support/components.ts";
import { code, folderWith, ipynb } from "../support/notebooks.ts";
import { screenshot } from "../support/screenshots.ts";

/** A browser's page on a served notebook. The test fails if the page logs anything, or asks anything of another host. */
async function visit(context, notebook, args = []) {
  const browser = await openBrowser(context);
  const data = process.env.KINDLAB_DATA ? ["--data", process.env.KINDLAB_DATA] : [];
  const {
    urls: [site],
    child,
  } = await serve([`${folderWith({ "a.ipynb": notebook })}/a.ipynb`, ...data, ...args]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const oddities = [];
  page
    .on("console", (message) => oddities.push(message.text()))
    .on("pageerror", (error) => oddities.push(error.message));
  page.on("request", (request) => request.url().startsWith(site.origin) || oddities.push(request.url()));
  onTestFinished(() => {
    child.kill();
    expect(oddities).toEqual([]);
  });
  await page.goto(site.href);
  await settled(page);
  return page;
}

async function settled(page) {
  await page.locator('main[aria-busy="false"]').waitFor();
  expect(await page.locator(".kl-error").allInnerTexts()).toEqual([]);
}

const until = (read) => expect.poll(read, { timeout: 20_000 });

test("the predictor answers its form, by keyboard alone", async (context) => {
  const page = await visit(context, readFileSync("notebooks/superstore.ipynb"));
  const profit = async () => Number((await page.locator(".kl-figure-value").innerText()).replaceAll(",", ""));
  for (const key of ["Tab", "B", "i", "Tab", "Tab", "9", "0", "0", "Enter"]) await page.keyboard.press(key);
  await page.getByText("should make a profit").waitFor();
  const undiscounted = await profit();
  expect([
    await page.getByLabel("Product", { exact: true }).inputValue(),
    await page.getByLabel("Sales", { exact: true }).inputValue(),
  ]).toEqual(["Binders", "900"]);

  for (const key of ["Tab", "Tab", "End"]) await page.keyboard.press(key);
  await page.waitForTimeout(500);
  expect(await profit()).toBe(undiscounted);
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await page.getByText("likely to lose money").waitFor();
  await settled(page);
  await screenshot(page, "predictor");
});

test("the dashboard's four tabs work, also on a phone and in the dark", async (context) => {
  const page = await visit(context, readFileSync("notebooks/online-retail.ipynb"));
  await page.getByRole("button", { name: "Preview the cleaned lines" }).click();
  await page.getByRole("button", { name: "Quantity", exact: true }).click();
  await page.locator('th[aria-sort="ascending"]').waitFor();
  await page.getByRole("button", { name: "Next" }).click();
  await page.getByText(/Rows 11–20 of/).waitFor();
  await screenshot(page, "overview");

  await page.getByRole("tab", { name: "Overview" }).press("ArrowRight");
  const bars = () => page.getByRole("img", { name: /Units by product/ }).locator(".mark-rect.role-mark path");
  await until(() => bars().count()).toBe(10);
  await page.locator("h1").click();
  await screenshot(page, "dashboard", {});
  await page.getByRole("slider", { name: "Products" }).press("ArrowLeft");
  await until(() => bars().count()).toBe(9);
  const highest = await bars().first().getAttribute("aria-label");
  await page.getByLabel("Lowest first").check();
  await until(() => bars().first().getAttribute("aria-label")).not.toBe(highest);

  await page.getByRole("tab", { name: "Churn" }).click();
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download them all" }).click();
  expect(readFileSync(await (await saving).path(), "utf8")).toMatch(/CustomerID,Recency,Frequency,Monetary,Net\r\n\d/);
  await settled(page);
  await screenshot(page, "churn");

  await page.getByRole("tab", { name: "Segments" }).click();
  await page.getByRole("img", { name: /Pie chart/ }).waitFor();
  await page.getByLabel("Where").selectOption("Germany");
  await settled(page);
  await screenshot(page, "segments");

  await page.setViewportSize({ width: 375, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  for (const name of ["Overview", "Churn", "Segments", "Analytics"]) {
    await page.getByRole("tab", { name }).click();
    await page.getByRole("tabpanel", { name }).waitFor();
    await settled(page);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  }
  expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe("rgb(20, 23, 28)");
  await screenshot(page, "phone");
});

test("every other input reaches the app, and typing survives a redraw", async (context) => {
  const source = `import { app } from "kindlab/ui";
    await app((ui) => {
      if (ui.checkbox("More")) ui.info("A new element, above the rest");
      const values = [ui.text("Name"), ui.date("Day"), ui.multiselect("Sizes", ["S", "M"]), ui.upload("File")?.text(), ui.button("Go")];
      ui.math("\\\\frac{a}{b}");
      ui.caption(JSON.stringify(values));
    });`;
  const page = await visit(context, ipynb([code(source)]));
  await page.getByLabel("Day").fill("2024-02-29");
  await page.getByLabel("M", { exact: true }).check();
  await page.getByLabel("File").setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("é") });
  await page.getByLabel("More").check();
  await page.getByLabel("Name").pressSequentially("<b>Ada", { delay: 60 });
  await page.getByRole("button", { name: "Go" }).click();
  await until(() => page.locator(".kl-caption").innerText()).toBe(
    '["<b>Ada","2024-02-29T00:00:00.000Z",["M"],"é",true]',
  );
  expect(new URL(page.url()).search).toBe("?More=true&Name=%3Cb%3EAda&Day=2024-02-29&Sizes=M");

  await page
    .getByLabel("File")
    .setInputFiles({ name: "big.txt", mimeType: "text/plain", buffer: Buffer.alloc(21 * 2 ** 20) });
  await page.getByText("big.txt is too large").waitFor();
});

test("a served table can be explored, and the address shares the view but not the token", async (context) => {
  const source = `import { SparkSession } from "kindlab";
    import { app } from "kindlab/ui";
    const spark = SparkSession.builder.getOrCreate();
    await app((ui) => {
      const count = ui.sidebar.number("Orders", { min: 1, max: 500, value: 100 });
      const orders = spark.range(count).selectExpr("id", "if(id % 4 = 0, 'Tea', 'Coffee') AS Item", "sqrt(id) AS Price");
      ui.tabs({ About: (ui) => ui.caption("Some orders"), Rows: (ui) => ui.table(orders) });
    });`;
  const page = await visit(context, ipynb([code(source)]), ["--allow-host", "localhost"]);
  expect(new URL(page.url()).search).toBe("");
  await page.getByRole("tab", { name: "Rows" }).click();
  await page.getByRole("button", { name: "Tea 25%" }).click();
  await page.getByText("Rows 1–10 of 25").waitFor();
  await page.getByLabel("Orders").fill("200");
  await page.keyboard.press("Enter");
  await page.getByText("Rows 1–10 of 50").waitFor();
  await page.getByRole("button", { name: "Filter Price" }).click();
  await page.getByLabel("Test").selectOption("gt");
  await page.getByLabel("Value").fill("a lot");
  await page.getByRole("button", { name: "Apply" }).click();
  await page.getByText("Price needs a number").waitFor();
  await page.getByRole("img", { name: /Histogram of Price/ }).waitFor();
  await screenshot(page, "served-table");
  await page.getByLabel("Value").fill("14");
  await page.keyboard.press("Enter");
  await page.getByText("No rows match").waitFor();

  expect(new URL(page.url()).search).toBe("?Orders=200&tab=Rows");
  await page.reload();
  await page.getByText("Rows 1–10 of 200").waitFor();
  await page.setViewportSize({ width: 375, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(page.url().replace("200", "501"));
  await page.getByText('cannot take for "Orders"').waitFor();
  await page.getByText("Rows 1–10 of 100").waitFor();
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  await screenshot(page, "served-table-phone");
});
