import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { REPORTS } from "#dist/bench/agreement.js";
import { notebookFindings } from "#dist/src/notebook/notebook-findings.js";
import { readNotebook } from "#dist/src/notebook/read-notebook.js";
import { kindlab } from "../support/command-line.ts";
import { realData } from "../support/real-data.ts";
import { expectSparksResults, readJson, withNotebooks } from "../support/reports.ts";

/** What each report must say of the real data. */
const FINDINGS = {
  "retail-chain": ["7.1% more", "review numbers 36, 14, 21, 27 and 15", "Base orders on the same week last year"],
  superstore: ["Allow no discount above 20%", "Predicted profit", "278 of the 355 losses"],
  "sample-sales": ["Prepare for November", "439,860", "To measure 10 million on your own machine"],
  "top-companies": ["Do not value a company by its sales alone", "after 17 steps is within", "Over 25 runs each"],
  "online-retail": [
    "12 minutes later, by invoice C581484",
    "16 minutes later, by invoice C541433",
    // Customer 15098 ordered more, and was refunded by hand.
    "the most valuable is customer 15749",
    "The customers fall into 4 segments",
  ],
};
const PARTS = ["Summary", "Dictionary of the columns", "Conclusions and recommendations", "Limits", "References"];

/** What a reader sees of a report, without its code. */
const proseOf = (html) =>
  html
    .replace(/<(script|style|pre|svg)\b.*?<\/\1>/gs, "")
    .replace(/<[^>]+>/g, "")
    .replace(/\s+/g, " ");

function expectWholeReport(html) {
  const headings = Array.from(html.matchAll(/<h[1-6]\b.*?<\/h[1-6]>/gs), ([heading]) => proseOf(heading));
  const parts = headings.flatMap((heading) => PARTS.filter((part) => heading.trim().endsWith(part)));
  expect(parts).toEqual(PARTS);
  // A figure that was not computed, or a reference that was not resolved.
  expect(proseOf(html)).not.toMatch(/\bNaN\b|\bundefined\b|\bInfinity\b|@(fig|tbl|sec)-|\[@/);
}

describe.each(REPORTS)("%s", (name) => {
  test("gives Spark's results on the real data, finds only what is on purpose, and holds on one thread", async (context) => {
    const { cwd } = await expectSparksResults(name, ["--data", realData(context), "--strict"]);
    const html = readFileSync(join(cwd, "r.html"), "utf8");
    expectWholeReport(html);
    for (const finding of FINDINGS[name]) expect(proseOf(html)).toContain(finding);
    const notebook = readNotebook(join(cwd, "r.ipynb"));
    const allowed = notebook.cells.flatMap(({ source }) => source.match(/(?<=kindlab: allow ).*/g) ?? []);
    expect(notebookFindings(notebook).map(({ rule }) => rule)).toEqual(allowed);
    expect(await kindlab(["verify", "r.ipynb", "--threads", "1"], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("holds"),
    });
  });

  test("is kept without outputs", () => {
    expect(readJson(`notebooks/${name}.ipynb`).cells.flatMap((cell) => cell.outputs ?? [])).toEqual([]);
  });
});

test("sample-sales gives the command that scores 10 million rows", () => {
  expect(readFileSync("notebooks/sample-sales.ipynb", "utf8")).toContain("sample-sales.ipynb -p rows=10000000");
});

test("npm start runs every notebook on stand-ins, says so, and lists the reports", { timeout: 300_000 }, async () => {
  const cwd = withNotebooks();
  const outcome = await kindlab([], { cwd, entry: "start", env: { KINDLAB_CACHE: join(cwd, "cache") } });
  expect(outcome.code, outcome.stderr).toBe(0);
  const index = readFileSync(join(cwd, "reports", "index.html"), "utf8");
  for (const name of REPORTS) {
    const html = readFileSync(join(cwd, "reports", `${name}.html`), "utf8");
    expect([index.includes(`${name}.html`), html.includes("made-up stand-in"), html.includes("<figure")]).toEqual([
      true,
      true,
      true,
    ]);
    expectWholeReport(html);
    expect(outcome.stdout).toContain(`${name}.html (stand-in data)`);
  }
  expect(readdirSync(join(cwd, "notebooks", "output"))).toContain("holiday-weeks.png");
});
