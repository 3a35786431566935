import { join } from "node:path";
import { expect, test } from "vitest";
import { NOTICE_MIME, VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { ansiHtml } from "#dist/src/export/html/ansi-html.js";
import { type Report, toReport } from "#dist/src/export/to-html.js";
import { toMarkdown } from "#dist/src/export/to-markdown.js";
import { parseNotebook } from "#dist/src/notebook/parse-notebook.js";
import { code, folderWith, ipynb, text } from "../../support/notebooks.js";

const report = (cells: object[], path = "sales.ipynb"): Report =>
  toReport({ notebook: parseNotebook(ipynb(cells), path), seconds: 1 }, { path });
const showing = (data: object): object => ({
  ...code("1"),
  outputs: [{ output_type: "display_data", metadata: {}, data }],
});
const main = (...cells: object[]): string => report(cells).html.split("<main>")[1];

test("the first heading is the title, and the rest are the contents", () => {
  const { title, summary, html } = report([
    text("# R&D *sales*\nWhat **sells**?\n## Data\n### Dirt\n#### Deep\n## Data"),
  ]);
  expect([title, summary]).toEqual(["R&D sales", "What sells?"]);
  expect(html).toContain("<title>R&amp;D sales</title>");
  expect(html.match(/<h1/g)).toHaveLength(1);
  expect(html.match(/(?<=href="#)[^"]+/g)).toEqual(["Data", "Dirt", "Data-2"]);
  expect(report([code("1")]).title).toBe("sales");
});

test("text stays text wherever it appears", () => {
  const markup = "<u>&amp;</u>";
  const outputs = [
    { output_type: "stream", name: "stdout", text: markup },
    { output_type: "error", ename: markup, evalue: markup, traceback: [] },
    {
      output_type: "display_data",
      metadata: {},
      data: { [NOTICE_MIME]: { level: "warning", message: markup }, "text/plain": markup },
    },
  ];
  const { html } = report([
    text(`# \`${markup}\``),
    { ...code(`"${markup}"`), outputs },
    { cell_type: "raw", source: markup },
  ]);
  expect(html).not.toContain("<u>");
  // The title thrice (with its anchor), the banner, the code, four times in outputs, and the raw cell.
  expect(html.match(/&lt;u&gt;&amp;amp;&lt;\/u&gt;/g)).toHaveLength(10);
});

test.each([
  ["<script>go()</script><b onclick='go()'>a</b>", "<b>a</b>"],
  ['<meta http-equiv="refresh" content="0"><link rel="stylesheet" href="a.css"><style>p{}</style>a', "a"],
  ['<a href=" JavaScript:go()">a</a><a href="b.html">b</a>', '<a>a</a><a href="b.html">b</a>'],
  ["</div></main><table><tr><td>a", "<table><tbody><tr><td>a</td></tr></tbody></table>"],
  ["<xmp><script>go()</script></xmp>", "&lt;script&gt;go()&lt;/script&gt;"],
  ["<ul><li><div><li>a</li></div></li></ul>b", "<ul><li><div></div></li><li>a</li></ul>b"],
  ['<a href="data:text/html,a">a</a><a href="mailto:a@b.c">b</a>', '<a>a</a><a href="mailto:a@b.c">b</a>'],
  ['<B STYLE="color: red; oops">1 < 2 &amp;amp;</B>', '<b style="color: red; oops">1 &lt; 2 &amp;amp;</b>'],
  [
    '<svg viewBox="0 0 1 1"><title>a</title><title/><path d="M0 0"/><circle r="1"/></svg>',
    '<svg viewBox="0 0 1 1"><path d="M0 0"></path><circle r="1"></circle></svg>',
  ],
])("HTML keeps only what displays: %s", (html, kept) => {
  expect(main(showing({ "text/html": html }))).toContain(`<div class="output">${kept}</div>`);
});

test("a chart has its static image, with a description", () => {
  const html = main(showing({ [VEGA_LITE_MIME]: {}, "image/svg+xml": "<svg/>", "text/plain": 'Sales by "store"' }));
  expect(html).toContain(
    `<img src="data:image/svg+xml;base64,${btoa("<svg/>")}" alt="Sales by &quot;store&quot;" data-chart="{}">`,
  );
});

test("attachments and local images go inside, and no other file does", () => {
  const folder = folderWith({ "my pics/a.png": "local", "notes.txt": "private" });
  const source =
    '![](<my pics/a.png>) <img src="attachment:b c.png"> ![](notes.txt) ![logo](https://example.invalid/a.png)';
  const { html } = report([text(source, { "b c.png": { "image/png": btoa("attached") } })], join(folder, "a.ipynb"));
  expect(html.match(/(?<=src=")[^"]+/g)).toEqual(
    ["local", "attached"].map((it) => `data:image/png;base64,${btoa(it)}`),
  );
  expect(html).toContain("Image not included: notes.txt");
  expect(html).toContain("Image on the web: logo");
});

test("each warning is repeated once at the top, and hints are not", () => {
  const notice = (level: string, message: string): object =>
    showing({ [NOTICE_MIME]: { level, message }, "text/plain": "" });
  const [top] = report([
    notice("warning", "Made up."),
    notice("warning", "Made up."),
    notice("hint", "Try this."),
  ]).html.split("<main>");
  expect(top.match(/Made up\.|Try this\./g)).toEqual(["Made up."]);
});

const TABLE = {
  "text/html":
    '<div class="kindlab-table"><table><tr><th>a|b</th><th class="num">n</th></tr><tr><td>*x*</td><td>-1</td></tr></table></div>',
};
const FIGURE = { [VEGA_LITE_MIME]: { title: "Doanh thu tháng" }, "image/svg+xml": "<svg/>" };

test("figures and tables are numbered, with a caption or a title, and never their section's heading", () => {
  const html = main(text("## Data"), showing(TABLE), showing(FIGURE), {
    ...showing(TABLE),
    source: "// caption: <b>Best</b>\n1",
  });
  expect(html.match(/(?<=<figcaption>).*?(?=<\/figcaption>)/g)).toEqual([
    "<b>Table 1</b>",
    "<b>Figure 1.</b> Doanh thu tháng",
    "<b>Table 2.</b> &lt;b&gt;Best&lt;/b&gt;",
  ]);
});

test("maths is set, and money is not", () => {
  expect(main(text("$a_1 * b_2$ and $$\\frac12$$")).match(/<math[ >]|<msub>|<mfrac>/g)).toEqual([
    "<math>",
    "<msub>",
    "<msub>",
    "<math ",
    "<mfrac>",
  ]);
  expect(main(text("From $5 to $6, `$x$` or \\$y\\$"))).not.toContain("<math");
});

test.each([
  ["hide-input", [false, true]],
  ["remove_output", [true, false]],
  ["remove-cell", [false, false]],
])("the tag %s leaves code and output %j", (tag, expected) => {
  const html = main({ ...showing({ "text/plain": "shown" }), source: "written", metadata: { tags: [tag] } });
  expect([html.includes("written"), html.includes("shown")]).toEqual(expected);
});

test("Markdown has pipe tables, its figures beside it, and no code if it is asked", () => {
  const notebook = parseNotebook(ipynb([text("# Sales\nWhy."), showing(TABLE), showing(FIGURE)]), "a.ipynb");
  const files = toMarkdown({ notebook, seconds: 1 }, { path: "a.ipynb", target: "my report.md", hidesCode: true });
  expect([...files.keys()]).toEqual([join("my report-files", "figure-1.svg"), "my report.md"]);
  expect(files.get("my report.md").split("\n\n").slice(2, 6)).toEqual([
    "Why.",
    "**Table 1**",
    "| a&#124;b | n |\n| --- | --: |\n| &#42;x&#42; | -1 |",
    "![Doanh thu tháng](my%20report-files/figure-1.svg)",
  ]);
});

test("other escape codes cost neither text nor style", () => {
  expect(ansiHtml("\u001b[42ma\u001b[2Kb\u001b[0;7m\u001b[4:3mc\nd\u001b[38;2;1;2;3me")).toMatch(
    /^<span style="background:#d2f4d9">ab<\/span>.*c\nd<span style="color:rgb\(1,2,3\)">e<\/span>$/,
  );
});

test("terminal colours become styles", () => {
  expect(ansiHtml("\u001b[1;31ma\u001b[22mb\u001b[m\u001b[2K<\u001b[38;5;196mc")).toBe(
    '<span style="font-weight:bold;color:#b42318">a</span><span style="color:#b42318">b</span>&lt;<span style="color:rgb(255,0,0)">c</span>',
  );
});
