import { expect, test } from "vitest";
import { fillMarkdown } from "#dist/kernel-lib/runtime/display/display.js";
import { VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { text } from "../../support/notebooks.ts";
import { frontMatter, raw, rendered, showing } from "../../support/sample-reports.ts";

const TABLE = { "text/html": "<table><tr><th>a</th></tr><tr><td>1</td></tr></table>" };
const PICTURE = { "image/svg+xml": "<svg/>" };
const CHART = {
  [VEGA_LITE_MIME]: { title: { text: "Sales by store" } },
  "image/svg+xml":
    '<svg width="90" height="60" viewBox="0 0 90 60"><g class="mark-text role-title-text"><text font-size="15px">Sales by store</text></g><g/></svg>',
};
const prose = (markdown: string): object => ({ "text/markdown": markdown });

test("figures, tables, sections and equations are numbered together, and references look both ways", () => {
  const { texts, markdown, problems, deadLinks } = rendered(
    [
      frontMatter("title: T", "number-sections: true"),
      text("## Data {#sec-data}\n@Fig-b, [-@tbl-b], [Fig. @fig-a], [@tbl-a; @eq-a] and (@sec-fit)."),
      text("![A *map*](a.svg){#fig-a width=50%}\n\n| a |\n|---|\n| 1 |\n: Columns {#tbl-a}"),
      showing("//| label: fig-b\n//| fig-cap: As in @fig-a\n1", PICTURE),
      showing(
        "//| label: tbl-b\n//| tbl-cap: Top\n1",
        TABLE,
        prose("### Fit {#sec-fit}\n$$\na\n- b\n$$ {#eq-a}\nSee @sec-data."),
      ),
    ],
    { "a.svg": "<svg/>" },
  );
  expect(texts("figcaption")).toEqual([
    "Figure 1. A map",
    "Table 1. Columns",
    "Figure 2. As in Figure 1",
    "Table 2. Top",
  ]);
  expect(texts("xref").join()).toBe("Figure 2,2,Fig. 1,Table 1,Equation 1,Section 1.1,Figure 1,Section 1");
  expect([texts("equation"), problems, deadLinks]).toEqual([["a−b(1)"], [], []]);
  expect(markdown).toContain("[Figure 2](#fig-b), [2](#tbl-b), [Fig. 1](#fig-a)");
  expect(markdown).toContain('<a id="fig-a"></a>\n\n![A *map*](a-files/image-1.svg)\n\n**Figure 1.** A *map*');
  expect(markdown).toContain("$$\na\n- b \\tag{1}\n$$");
});

test("several outputs take a list of captions, or share a number", () => {
  const { texts, deadLinks } = rendered([
    showing("//| label: fig-a\n//| fig-cap:\n//|   - One\n//|   - Two\n1", PICTURE, PICTURE),
    showing("//| label: fig-b\n//| fig-cap: Both\n//| fig-subcap: [Left, Right]\n1", PICTURE, PICTURE),
    text("::: {#fig-c}\n![In](a.svg){#fig-d}\n\nOut\n:::\n@fig-a-2 @fig-b @fig-b-2 @fig-c @fig-d"),
  ]);
  expect(texts("figcaption").join("|")).toBe(
    "Figure 1. One|Figure 2. Two|Figure 3 (a). Both. Left|Figure 3 (b). Right|(a). In|Figure 4. Out",
  );
  expect([texts("xref").join(), deadLinks]).toEqual(["Figure 2,Figure 3,Figure 3 (b),Figure 4,Figure 4 (a)", []]);
});

test("a table's caption may come first, and a computed Markdown table takes its cell's", () => {
  const table = "| a |\n|---|\n| 1 |";
  const { texts } = rendered([text(`Table: Before\n\n${table}`), showing("//| tbl-cap: Computed\n1", prose(table))]);
  expect([texts("figcaption"), texts("td")]).toEqual([
    ["Table 1. Before", "Table 2. Computed"],
    ["1", "1"],
  ]);
});

test.each([
  ["1", "Figure 1. Sales by store", false],
  ["//| fig-cap: Sales by Store, in 2012.\n1", "Figure 1. Sales by Store, in 2012.", false],
  ["//| fig-cap: The best sell most\n1", "Figure 1. The best sell most", true],
])("a chart's title is said once: %j", (source, caption, keepsTitle) => {
  const { html, texts } = rendered([showing(source, CHART)]);
  const svg = atob(/svg\+xml;base64,([^"]+)/.exec(html)?.[1] ?? "");
  expect([texts("figcaption"), svg.includes("Sales by store"), svg.includes('viewBox="0 17 90 43"')]).toEqual([
    [caption],
    keepsTitle,
    !keepsTitle,
  ]);
});

test("footnotes are numbered as they are met, wherever they are defined", () => {
  const { texts, markdown, problems, deadLinks } = rendered([
    text("A[^far] B^[Inline, with [a link](b.html).] C[^1] D[^far]\n\n[^1]: Own."),
    showing("1", prose("E[^1]\n\n[^1]: Computed.\n\n[^far]: Far.\n\n    More.")),
  ]);
  expect(texts("prose")).toEqual(["A1 B2 C3 D1", "E4"]);
  expect(texts("li").map((it) => it.slice(0, -3))).toEqual(["Far. More.", "Inline, with a link.", "Own.", "Computed."]);
  expect(markdown).toContain("A[^1] B[^2] C[^3] D[^1]");
  expect(markdown).toContain("[^1]: Far.\n\n    More.\n\n[^2]: Inline");
  expect([problems, deadLinks]).toEqual([[], []]);
});

test("a page break needs no blank lines, and may be a raw cell", () => {
  const { texts, markdown } = rendered([text("- a\n{{< pagebreak >}}\nb"), raw("\\newpage")]);
  expect([texts("page-break").length, texts("prose")[0]]).toEqual([2, "a b"]);
  expect(markdown).toContain('- a\n\n<div style="break-after: page"></div>\n\nb');
});

test("outputs that are placed at the top come after the title, and are numbered there", () => {
  const cells = [text("# T"), showing("1", TABLE), showing("//| placement: top\n//| tbl-cap: Summary\n2", TABLE)];
  expect(rendered(cells).texts("figcaption")).toEqual(["Table 1. Summary", "Table 2"]);
});

test.each([
  ["See @fig-sale.", /^2: @fig-sale refers to nothing .* Did you mean `fig-sales`/],
  ["![A](a.png){#fig-sales}", /^2: The label fig-sales is already used in cell 1/],
  ["A[^gone]", /^2: The footnote \[\^gone\] has no text/],
  ["[^idle]: A", /^2: Nothing refers to the footnote/],
  ["Text {#tbl-a}", /^2: \{#tbl-a\} labels nothing/],
  ["A {{< pagebreak >}} B", /^2: .* a line of its own/],
  ["::: {.callout-tip}\nA", /^2: A `:::` block has no end/],
  ["[@key]", /^2: .* there is no bibliography/],
])("%j gets a message", (source, message) => {
  const { problems, deadLinks } = rendered([showing("//| label: fig-sales\n1", PICTURE), text(source)]);
  expect([problems, deadLinks]).toEqual([[expect.stringMatching(message)], []]);
});

test("a label with no figure, or on one that is hidden, is no target", () => {
  const { problems } = rendered([
    showing("//| label: fig-a\n1", TABLE),
    showing("//| label: fig-b\n//| output: false\n1", PICTURE),
    text("@fig-b"),
  ]);
  expect(problems).toEqual([
    expect.stringMatching(/^1: .* 1 figure, and shows 0/),
    expect.stringMatching(/^3: @fig-b/),
  ]);
});

test.each([
  "Write to a@fig-a.org, or @someone, about https://example.org/@fig-a and [@fig-a](b.html).",
  "`@fig-a [^1]`, \\@fig-a, $a^[1]$ and [^a-z]",
  "- item\n\n  ```\n  @fig-a\n  {{< pagebreak >}}\n  ```\n\ntext\n\n    :::\n    @fig-a",
  "## Sets {a, b}\n\n[link][1]\n\n[1]: b.html",
  "| a | $$ |\n|---|---|\n| b | $$ |",
  "<details>\n<summary>More</summary>\n\n## Inside\n\n</details>",
])("what is not Quarto's stays as it is: %j", (source) => {
  const { markdown, problems, texts } = rendered([text(source)]);
  expect([markdown.endsWith(`\n\n${source}\n`), problems, texts("mark")]).toEqual([true, [], []]);
});

test("an inserted value stays text", () => {
  const tag = (parts: TemplateStringsArray, ...values: string[]): object => prose(fillMarkdown(parts, values));
  const value = "@fig-a [@b] ^[c] {{< pagebreak >}} {#sec-d} {-}";
  const { texts, problems } = rendered([showing("//| label: fig-a\n1", PICTURE, tag`## ${value}\n\n${"::: a"}`)]);
  expect([texts("prose"), problems]).toEqual([[`${value} ::: a`], []]);
});

test("a picture of several megabytes can be in the text", () => {
  const source = `Hình:\n\n![a](data:image/png;base64,${"A".repeat(3e6)})`;
  expect(rendered([text(source)]).markdown).toContain("![a](a-files/image-1.png)");
});
