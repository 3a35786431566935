import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { REPORTS } from "#dist/bench/agreement.js";
import { notebookFindings } from "#dist/src/notebook/notebook-findings.js";
import { readNotebook } from "#dist/src/notebook/read-notebook.js";
import { kindlab } from "../support/command-line.ts";
import { realData } from "../support/real-data.ts";
import { expectSparksResults, readJson, withNotebooks } from "../support/reports.ts";

describe.each(REPORTS)("%s", (name) => {
  test("gives Spark's results on the real data, finds only what is on purpose, and holds on one thread", async (context) => {
    const { cwd } = await expectSparksResults(name, ["--data", realData(context), "--strict"]);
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
    expect(outcome.stdout).toContain(`${name}.html (stand-in data)`);
  }
  expect(readdirSync(join(cwd, "notebooks", "output"))).toContain("holiday-weeks.png");
});
