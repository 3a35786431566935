import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { need } from "../support/components.ts";
import { code, folderWith, ipynb, text } from "../support/notebooks.ts";
import { CHROMIUM, PDF_TO_TEXT } from "../support/programs.ts";
import { frontMatter } from "../support/sample-reports.ts";

const HEADINGS = [
  "Giới thiệu",
  "Costs & (100%) gains",
  "What's #1?",
  "Data",
  "Data",
  "Method",
  "Results",
  "Limits",
  "End",
];
const FILLER = "Sales rose in most stores, and fell in a few.\n\n";

const NOTEBOOK = ipynb([
  frontMatter("title: Stores", "author: Sales team", "abstract: In short.", "number-sections: true"),
  code("//| eval: false\nthrow new Error('skipped');"),
  code("//| error: true\nthrow new Error('allowed');"),
  text("See @fig-none."),
  ...HEADINGS.map((heading, i) => text(`## ${heading}\n${FILLER.repeat(20 + 3 * i)}`)),
  text("{{< pagebreak >}}\nAppendix."),
]);

test("a PDF has a title page, an outline, and contents that give each heading's page", async (context) => {
  need(context, CHROMIUM);
  const cwd = folderWith({ "a.ipynb": NOTEBOOK });
  const { code: status, stderr } = await kindlab(["run", "a.ipynb", "-o", "a.pdf", "-o", "a.md"], { cwd });
  expect([status, stderr.match(/^Warning: .*? refers/gm)]).toEqual([0, ["Warning: a.ipynb, cell 4: @fig-none refers"]]);

  const { stdout } = spawnSync(need(context, PDF_TO_TEXT), ["-layout", "a.pdf", "-"], { cwd, encoding: "utf8" });
  const pages = stdout
    .normalize()
    .split("\f")
    .slice(0, -1)
    .map((page) =>
      page
        .trim()
        .split(/\s*\n\s*/)
        .map((line) => line.replace(/\s+/g, " ")),
    );
  const [title, contents] = pages;
  expect(title.join("\n")).toMatch(/^Stores\nSales team\n.*In short\.\na\.ipynb, run on [^\n]+$/s);
  expect(pages.slice(1).map((lines) => lines.at(-1))).toEqual(pages.slice(1).map((_, i) => String(i + 2)));

  const numbered = HEADINGS.map((heading, i) => `${i + 1} ${heading}`);
  const found = numbered.map((heading) => `${heading} ${pages.findIndex((lines) => lines.includes(heading)) + 1}`);
  expect(contents.slice(1, HEADINGS.length + 1)).toEqual(found);
  expect(pages.filter((lines) => lines.includes("Appendix.")).map((lines) => lines[0])).toEqual(["Appendix."]);
  // The last line of a page is its number.
  expect(pages.filter((lines) => numbered.includes(lines.at(-2) ?? ""))).toEqual([]);
  expect(readFileSync(join(cwd, "a.pdf"), "latin1")).toMatch(/\/Title \(6\s*Method\)/);
});
