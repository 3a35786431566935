import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.js";
import { need } from "../support/components.js";
import { code, folderWith, ipynb, text } from "../support/notebooks.js";
import { LIBREOFFICE, PDF_TO_TEXT } from "../support/programs.js";
import { openWordFile } from "../support/word-file.js";

const NOTEBOOK = ipynb([
  text("---\ntitle: Sales by region\nauthor: Group 4\n---"),
  text("## Data\nSee @fig-sales and @tbl-long.[^1]\n\n[^1]: Before returns."),
  code(`//| label: fig-sales
//| fig-cap: Sales rise
import { SparkSession, table } from "kindlab";
const spark = SparkSession.builder.getOrCreate();
const sales = spark.range(80).selectExpr("id as Shop", "id * 10 as Takings");
sales.plot.line({ x: "Shop", y: "Takings" })`),
  code("//| label: tbl-long\n//| tbl-cap: Every shop\ntable(sales, { rows: 80 })"),
  text("{{< pagebreak >}}\n\n## Wide"),
  code('spark.range(1).selectExpr(Array.from({ length: 20 }, (_, i) => "-98765432.25D as c" + i))'),
  text("## Conclusion"),
]);

test("LibreOffice opens a Word report, and lays out its pages", async (context) => {
  const soffice = need(context, LIBREOFFICE);
  const pdfToText = need(context, PDF_TO_TEXT);
  const cwd = folderWith({ "sales.ipynb": NOTEBOOK });
  const env = { KINDLAB_CHROMIUM: join(cwd, "no-browser") };
  const { code: status, stderr } = await kindlab(["run", "sales.ipynb", "--no-code", "-o", "report.docx"], {
    cwd,
    env,
  });
  expect(status, stderr).toBe(0);
  expect(openWordFile(readFileSync(join(cwd, "report.docx"))).document).toContain("<w:drawing>");

  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  execFileSync(soffice, [profile, "--headless", "--convert-to", "pdf", "report.docx"], { cwd, stdio: "ignore" });
  const printed = execFileSync(pdfToText, ["-layout", "report.pdf", "-"], { cwd, encoding: "utf8" });
  const [title, contents, ...pages] = printed.split("\f").map((page) => page.replace(/\s+/g, " ").trim());

  expect(title).toMatch(/^Sales by region Group 4/);
  expect(contents).toMatch(/^Contents Data\.+ ?3 Wide\.+ ?\d/);
  expect(pages[0]).toMatch(/See Figure 1 and Table 1\..*Figure 1\. Sales rise.*Before returns\. 3$/);
  expect(pages[1]).toMatch(/^Shop Takings/);
  const wide = pages.find((page) => page.startsWith("Wide")) ?? "";
  const parts = wide.split("Continued").length;
  // The first column is in every part.
  expect(wide.match(/-98,765,432\.25/g)).toHaveLength(19 + parts);
});
