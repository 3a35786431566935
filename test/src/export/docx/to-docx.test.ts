import { strFromU8 } from "fflate";
import { expect, test } from "vitest";
import { toPng } from "#dist/kernel-lib/extensions/charts/png.js";
import { FORMATS } from "#dist/src/export/formats.js";
import { parseNotebook } from "#dist/src/notebook/parse-notebook.js";
import { code, folderWith, ipynb, text } from "../../../support/notebooks.js";
import { all, openWordFile, textIn, type WordFile } from "../../../support/word-file.js";

const TEXT_WIDTH = 9411;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"><rect width="90" height="50"/></svg>';

async function word(cells: object[], { path = "sales.ipynb", hidesCode = false } = {}): Promise<WordFile> {
  const exporter = await FORMATS[".docx"]();
  const run = { notebook: parseNotebook(ipynb(cells), path), seconds: 1 };
  const files = await exporter(run, { path, target: "sales.docx", hidesCode });
  return openWordFile(files.get("sales.docx"));
}

const showing = (data: object, source = "1"): object => ({
  ...code(source),
  outputs: [{ output_type: "display_data", metadata: {}, data }],
});

const markdownTable = (head: string[], ...rows: string[][]): object =>
  text([head, head.map(() => "--:"), ...rows].map((row) => `|${row.join("|")}|`).join("\n"));

const gridsOf = (xml: string): number[][] =>
  all(xml, /<w:tblGrid>.*?<\/w:tblGrid>/g).map((grid) => all(grid, /w:w="(\d+)"/g).map(Number));

test("headings have Word's styles, and the contents have their pages without an update", async () => {
  const { styled, document, part, files } = await word([text("# R&D\n## Data\n### Dirt\n## Method")]);
  expect(styled("Title")).toEqual(["R&amp;D"]);
  expect(styled("Heading1")).toEqual(["Data", "Method"]);
  expect(styled("Heading2")).toEqual(["Dirt"]);
  expect(styled("TOC1")).toEqual(["Data3", "Method3"]);
  expect(document).not.toContain('w:dirty="true"');
  expect(part("settings")).not.toContain("updateFields");
  expect(part("footer1")).toContain("PAGE");
  expect(strFromU8(files["docProps/core.xml"])).toContain("<dc:title>R&amp;D<");
});

test("each numbered list counts by itself, and an item's later paragraphs have no number", async () => {
  const { document, part, styled } = await word([text("1. a\n   - b\n2. c\n\n   d\n\nThen\n\n7. e\n\n> f")]);
  const [a, b, c, e] = all(document, /<w:numId w:val="(\d+)"/g);
  expect(c).toBe(a);
  expect(new Set([a, b, e]).size).toBe(3);
  expect(all(document, /<w:ilvl w:val="(\d)"/g)).toEqual(["0", "1", "0", "0"]);
  expect(part("numbering")).toContain('<w:start w:val="7"/>');
  expect(styled("ListParagraph")).toEqual(["a", "b", "c", "d", "e"]);
  expect(styled("Quote")).toEqual(["f"]);
});

test("code keeps its lines, and --no-code leaves only its output", async () => {
  const cells = [showing({ "text/plain": "3" }, "if (a) {\n\tb  = 1;\n}")];
  const { document, styled } = await word(cells);
  expect(styled("SourceCode")).toEqual(["if (a) {b  = 1;}"]);
  expect(all(document, /<w:(br|tab)\/>/g)).toEqual(["br", "tab", "br"]);
  const bare = await word(cells, { hidesCode: true });
  expect([bare.styled("SourceCode"), bare.styled("Output")]).toEqual([[], ["3"]]);
});

test("a table repeats its head, and a wide one goes on in parts that each start with the first column", async () => {
  const names = Array.from({ length: 20 }, (_, i) => `c${i}`);
  const { document } = await word([markdownTable(["Store", ...names], ["A", ...names.map(() => "-1,234,567.89")])]);
  const tables = all(document, /<w:tbl>.*?<\/w:tbl>/gs);
  expect(tables.length).toBeGreaterThan(1);
  for (const table of tables) {
    expect(all(table, /<w:tblHeader/g)).toHaveLength(1);
    expect(textIn(table)).toMatch(/^Store/);
  }
  expect(all(textIn(document), /-1,234,567\.89/g)).toHaveLength(20);
  for (const [first, ...numbers] of gridsOf(document)) {
    expect(numbers.reduce((a, b) => a + b, first)).toBeLessThanOrEqual(TEXT_WIDTH);
    // The number's width in DejaVu Sans at 8 points, with the cell's margins.
    expect(Math.min(...numbers)).toBeGreaterThan(1267);
  }
});

test("spans, short rows, empty rows and a table in a table make a sound grid", async () => {
  const inner = "<table><tr><td>e</td></tr></table>";
  const rows = `<tr><td rowspan="2">a<td colspan="2">b<tr><td>c<tr><tr><td rowspan="99">${inner}`;
  const { document } = await word([text(`<table>${rows}</table><table></table>`)]);
  expect(gridsOf(document).map(({ length }) => length)).toEqual([3, 1]);
  expect(all(document, /<w:vMerge w:val="(\w+)"/g)).toEqual(["restart", "continue"]);
  expect(all(document, /<w:gridSpan w:val="(\d)"/g)).toEqual(["2"]);
});

test("a chart is a sharp picture with its description, over a caption that Word numbers", async () => {
  const { document, files, styled } = await word([showing({ "image/svg+xml": SVG, "text/plain": 'Bars & "more"' })]);
  const [png] = Object.keys(files).filter((name) => name.endsWith(".png"));
  expect(Buffer.from(files[png]).readUInt32BE(16)).toBe(600);
  expect(document).toContain('descr="Bars &amp; &quot;more&quot;"');
  expect(document).toContain('<wp:extent cx="1905000" cy="952500"/>');
  expect(document).toContain('w:instr="SEQ Figure \\* ARABIC"');
  expect(styled("Caption")[0]).toMatch(/^Figure\s1/);
});

test("pictures from files and attachments fit the page, and one that Word cannot show is named", async () => {
  const wide = Buffer.from(await toPng(SVG, 10));
  const jpeg = Buffer.from("ffd8ffe000040000ffc0000b080010002001011100ffd9", "hex");
  const folder = folderWith({
    "wide.png": wide,
    "small.png": jpeg,
    "cut.png": wide.subarray(0, 10),
    "bad.svg": "<svg",
  });
  const source = "a ![w](wide.png) ![j](small.png) ![p](attachment:p) ![cut](cut.png) ![bad](bad.svg)";
  const attachments = { p: { "image/png": wide.toString("base64") } };
  const { document, files } = await word([text(source, attachments)], { path: `${folder}/a.ipynb` });
  const pixels = all(document, /<wp:extent cx="(\d+)"/g).map((emus) => Math.round(Number(emus) / 9525));
  expect(pixels).toEqual([627, 32, 627]);
  expect(Object.keys(files).filter((name) => name.endsWith(".jpg"))).toHaveLength(1);
  expect(all(textIn(document), /Image not included: (\w+)/g)).toEqual(["cut", "bad"]);
});

test("an SVG cannot bring another file into the document", async () => {
  const folder = folderWith({ "private.png": Buffer.from(await toPng(SVG, 1)) });
  const drawn = async (content: string): Promise<string[]> => {
    const { files } = await word([showing({ "image/svg+xml": SVG.replace(/<rect.*?>/, content) })]);
    return Object.keys(files).filter((name) => name.endsWith(".png"));
  };
  // A picture's name is the hash of its bytes.
  expect(await drawn(`<image href="${folder}/private.png" width="200" height="100"/>`)).toEqual(await drawn(""));
});

test("maths becomes Word's own equations", async () => {
  const { document } = await word([text("Let $x^2$ be\n$$\\frac{1}{n}\\sum_{i=1}^n \\sqrt{y_i}$$")]);
  expect(all(document, /<m:(oMath|sSup|f|nary|rad)>/g)).toEqual(["oMath", "sSup", "oMath", "f", "nary", "rad"]);
});

test("an equation avoids the forms that LibreOffice misreads", async () => {
  const { document } = await word([text("$$\\sum_i |x|$$\n\n$$\\begin{aligned}a&=b\\end{aligned}$$")]);
  expect(
    all(document, /<m:t[^>]*>([^<]*)</g)
      .join("")
      .replaceAll("\u200b", "_"),
  ).toBe("i__|x|a_=b");
  expect(all(document, /<m:nor\b.*?<m:t[^>]*>([^<]*)</g).filter((it) => it === "|")).toHaveLength(2);
});

test("links lead to the web or to a bookmark, and any other is plain text", async () => {
  const links = '[a](<https://example.com/a b?c=%zz|>) [b](#Data) [c](#none) [d](notes.txt) <a href="http://">e</a>';
  const { document, files, styled } = await word([text(`# T\n${links}\n## Data`)]);
  expect(styled("BodyText")).toEqual(["a b c d e"]);
  expect(all(document, /<w:hyperlink.*?<\/w:hyperlink>/g).map(textIn)).toEqual(["a", "b"]);
  const [address] = all(strFromU8(files["word/_rels/document.xml.rels"]), /Target="(https[^"]*)"/g);
  expect(address).toBe("https://example.com/a%20b?c=%25zz%7C");
});

test("control characters are dropped and markup stays text, wherever they are", async () => {
  const odd = "a\u0001\u000b\uffff&lt;/w:t&gt;😀";
  const outputs = [
    { output_type: "stream", name: "stdout", text: "b\u0000\ud800\u0008\ufffe</w:t>" },
    { output_type: "error", ename: "Error", evalue: "c\u0002", traceback: [] },
  ];
  const { styled } = await word([
    text(`# ${odd}\n## ${odd}\n<span style="color:nonsense">&#1;</span> $\\text{\u0003}$`),
    markdownTable([odd], [odd]),
    { ...code("1"), outputs },
    showing({ "image/svg+xml": SVG, "text/plain": odd }),
  ]);
  expect(styled("Heading1")[0]).toMatch(/^a.?&lt;\/w:t&gt;😀$/u);
  expect(styled("Output")).toEqual(["b&lt;/w:t&gt;"]);
  expect(styled("ErrorOutput")).toEqual(["Error: c"]);
});

test("an empty notebook is a title page", async () => {
  expect((await word([])).styled("Title")).toEqual(["sales"]);
});

test("front matter makes the title page, and sets the paper and the language", async () => {
  const front = "title: Sales\nsubtitle: By region\nauthor: Group 4\nabstract: Up.\nlang: en-GB\npapersize: letter";
  const { styled, document, part, files } = await word([text(`---\n${front}\n---`), text("# Data")]);
  expect(["Title", "Subtitle", "Author", "Heading1"].flatMap(styled)).toEqual([
    "Sales",
    "By region",
    "Group 4",
    "Data",
  ]);
  expect(styled("Abstract")).toEqual(["Abstract", "Up."]);
  expect(Number(all(document, /<w:pgSz w:w="(\d+)"/g)[0]) / 1440).toBeCloseTo(8.5);
  expect(part("styles")).toContain('<w:lang w:val="en-GB"');
  expect(strFromU8(files["docProps/core.xml"])).toContain("<dc:creator>Group 4<");
});

test("a reference to a figure is a field that names the bookmark around its caption's label", async () => {
  const figure = showing({ "image/svg+xml": SVG }, "//| label: fig-bars\n//| fig-cap: Some *bars*\n1");
  const { document, styled } = await word([text("See @fig-bars."), figure]);
  const [name] = all(document, /w:instr="REF (\w+) \\h"/g);
  const [marked] = all(document, new RegExp(`<w:bookmarkStart w:name="${name}".*?<w:bookmarkEnd`, "g"));
  expect(textIn(marked)).toBe("Figure\u00a01");
  expect(styled("BodyText")).toEqual(["See Figure\u00a01."]);
  expect(styled("Caption")).toEqual(["Figure\u00a01. Some bars"]);
});

test("footnotes are Word's own, and keep all that they hold", async () => {
  const notes = "[^a]: One[^c] [link](https://example.com)\n\n    |x|\n    |-|\n    |y|\n\n[^b]: Two\n\n[^c]: Inner";
  const { document, part } = await word([text(`A[^a] B[^b] again[^a]\n\n${notes}`)]);
  expect(all(document, /<w:footnoteReference w:id="(\d)"/g)).toEqual(["1", "2"]);
  expect(textIn(part("footnotes")).trim()).toBe("One (Inner) linkxy Two");
  expect(textIn(document)).toMatch(/A B again1$/);
});

test("citations link to the references, and a page break starts the next paragraph's page", async () => {
  const folder = folderWith({ "a.bib": "@book{tex, author={Donald Knuth}, title={The {TeXbook}}, year={1984}}" });
  const cells = [text("---\nbibliography: a.bib\n---"), text("As in [@tex].\n\n{{< pagebreak >}}\n\nNext")];
  const { document, styled } = await word(cells, { path: `${folder}/a.ipynb` });
  expect(styled("Bibliography")).toEqual([expect.stringContaining("Knuth, Donald")]);
  expect(all(document, /<w:hyperlink.*?<\/w:hyperlink>/g).map(textIn)).toContain("Knuth 1984");
  expect(all(document, /<w:pageBreakBefore\/>.*?<\/w:p>/g).map(textIn)).toEqual(["Next"]);
});

test("an app's headings are no sections, and its chart is a picture", async () => {
  const metric = '<div class="kl-metric"><div class="kl-label">Total</div><div class="kl-figure-value">12</div></div>';
  const chart = `<figure class="kl-figure" aria-label="Bars">${SVG}</figure>`;
  const { document, styled } = await word([
    showing({ "text/html": `<div class="kl-app"><h1>Shop</h1>${metric}${chart}</div>` }),
  ]);
  expect([styled("Heading1"), styled("Label"), styled("BodyText")[0]]).toEqual([[], ["Shop"], "Total\u200312"]);
  expect(document).toContain('descr="Bars"');
});

test("text that the library has as the name of a field stays text", async () => {
  const { styled } = await word([text("CURRENT"), showing({ "text/plain": "CURRENT\nTOTAL_PAGES" })]);
  expect([styled("BodyText"), styled("Output")]).toEqual([["CURRENT"], ["CURRENTTOTAL_PAGES"]]);
});

test("a very long report leaves its contents' pages to Word", async () => {
  const { document, styled } = await word([text("## A\n## B\n## C"), showing({ "text/plain": "x\n".repeat(12_000) })]);
  expect(styled("TOC1")).toEqual(["A", "B", "C"]);
  expect(document).toContain('w:dirty="true"');
});
