import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { updateGradebook } from "#dist/src/labs/gradebook.js";
import { captureOutput } from "../../support/capture-output.ts";
import { kindlab } from "../../support/command-line.ts";
import { graded } from "../../support/labs.ts";
import { code, folderWith, ipynb } from "../../support/notebooks.ts";

const CELLS = [
  graded("1", { grade_id: "sum", grade: true, locked: true, points: 2 }),
  graded("// why", { grade_id: "essay", grade: true, solution: true, points: 5 }),
];
const HEADER = "student,score,max_score,sum,essay,findings,notes";
const passed = (student) => ({ student, grade: { tests: [{ id: "sum", points: 2 }], findings: [], notes: [] } });

async function regrade(earlier, ...students) {
  const folder = folderWith({ "gradebook.csv": earlier });
  const path = join(folder, "gradebook.csv");
  let remarks = [];
  await captureOutput(async () => {
    remarks = await updateGradebook(path, students.map(passed), { cells: CELLS });
  });
  return { lines: readFileSync(path, "utf8").trimEnd().split("\n"), files: readdirSync(folder), remarks, path };
}

test("grading again keeps the marks that were typed, and the students who were not graded again", async () => {
  const cwd = folderWith({ "lab.ipynb": ipynb(CELLS), "ann.ipynb": ipynb(CELLS), "bob.ipynb": ipynb(CELLS) });
  const path = join(cwd, "out/gradebook.csv");
  await kindlab(["grade", "lab.ipynb", "ann.ipynb", "bob.ipynb", "-o", "out"], { cwd });
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace("ann,2,2,2,", "ann,2,2,2,3").replace("bob,2,2,2,", "bob,2,2,2,4.5"),
  );
  const { stderr } = await kindlab(["grade", "lab.ipynb", "bob.ipynb", "-o", "out"], { cwd });
  expect(readFileSync(path, "utf8")).toBe(`${HEADER}\nbob,2,2,2,4.5,,\nann,2,2,2,3,,\n`);
  expect(stderr).toContain("kept as they were: ann");
});

test.each([
  ["with a byte-order mark", (text) => `\ufeff${text}`],
  ["in Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["as UTF-16 with tabs", (text) => Buffer.from(`\ufeff${text.replace(/;(?! )/g, "\t")}`, "utf16le")],
  ["under a line that names its separator", (text) => `sep=;\r\n${text}`],
])("a gradebook that a spreadsheet saved %s keeps its marks and added columns", async (_, save) => {
  const saved = 'Remark;essay;Student;score\r\n"Good; ""brief""";4,5;Zoé;2\r\n;;;\r\n;-1;42;2;late\r\n';
  const { lines, files } = await regrade(save(saved), "0042", "Zoé");
  expect(lines).toEqual([`${HEADER},Remark,`, "0042,2,2,2,-1,,,,late", 'Zoé,2,2,2,"4,5",,,"Good; ""brief""",']);
  expect(files).toEqual(["gradebook.csv"]);
});

test("a value that was typed over a computed one is kept in a copy", async () => {
  const earlier = `${HEADER}\nann,1,2,2,3,,late: one point off\n=cmd,0,2,0,,,\n`;
  const { lines, remarks, path } = await regrade(earlier, "ann");
  expect(lines.slice(1)).toEqual(["ann,2,2,2,3,,", "'=cmd,0,2,0,,,"]);
  expect(readFileSync(`${path}.bak`, "utf8")).toBe(earlier);
  expect(remarks[0]).toContain("gradebook.csv.bak");
});

test("a gradebook without its students' column is left alone", async () => {
  await expect(regrade("name,essay\nann,3\n", "ann")).rejects.toThrow(/no column named student/);
});

test("handing out again keeps a copy that someone has worked in", async () => {
  const cwd = folderWith({ "lab.ipynb": ipynb([code("0"), ...CELLS]) });
  const assign = () => kindlab(["assign", "lab.ipynb", "-o", "out"], { cwd });
  await assign();
  writeFileSync(join(cwd, "lab.ipynb"), ipynb(CELLS));
  await assign();
  expect(readdirSync(join(cwd, "out"))).toEqual(["lab.ipynb"]);
  const answered = readFileSync(join(cwd, "out/lab.ipynb"), "utf8").replace("YOUR CODE HERE", "YOUR CODE HERE: mine");
  writeFileSync(join(cwd, "out/lab.ipynb"), answered);
  expect((await assign()).stderr).toContain("may have been worked in");
  expect(readFileSync(join(cwd, "out/lab.ipynb.bak"), "utf8")).toBe(answered);
});
