import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { gradedClass, studentWith } from "../../support/graded-class.ts";

const RELEASED = "student,score,max_score,sum,essay,findings,notes";
const HEADER = `${RELEASED},total_score,max_total_score,marking`;

async function regrade(earlier, ...students) {
  const lab = gradedClass({ "gradebook.csv": earlier });
  const told = await lab.grade(...students);
  const backups = readdirSync(lab.folder).filter((name) => name.endsWith(".bak"));
  return { lab, told, backups, lines: lab.read("gradebook.csv").trimEnd().split("\n") };
}

test("grading again keeps the marks that were typed, and the students who were not graded again", async () => {
  const lab = gradedClass();
  await lab.grade("ann", "bob");
  await lab.type("ann", undefined, { essay: "3" });
  await lab.type("bob", undefined, { essay: "4.5" });
  expect(await lab.grade(studentWith("bob", { failure: "No." }))).toContain("kept as they were: ann");
  expect(lab.read("gradebook.csv")).toBe(`${HEADER}\nbob,0,2,0,4.5,,,4.5,7,\nann,2,2,2,3,,,5,7,\n`);
});

test.each([
  ["with a byte-order mark", (text) => `\ufeff${text}`],
  ["in Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["as UTF-16 with tabs", (text) => Buffer.from(`\ufeff${text.replace(/;(?! )/g, "\t")}`, "utf16le")],
  ["under a line that names its separator", (text) => `sep=;\r\n${text}`],
])("a gradebook that a spreadsheet saved %s keeps its marks and added columns", async (_, save) => {
  const saved = 'Remark;essay;Student;score\r\n"Good; ""brief""";4,5;Zoé;2\r\n;;;\r\n;-1;42;2;late\r\n;1;Nguy?n;2\r\n';
  const { lines, backups, told } = await regrade(save(saved), "0042", "Zoé", "Nguyễn");
  expect(lines).toEqual([
    `${HEADER},Remark,`,
    expect.stringMatching(/^0042,2,2,2,-1,,,2,7,"essay: The mark ""-1"" is out of range.*",,late$/),
    'Zoé,2,2,2,"4,5",,,6.5,7,,"Good; ""brief""",',
    "Nguyễn,2,2,2,1,,,3,7,,,",
  ]);
  expect(told).toContain('0042, essay: The mark "-1" is out of range');
  expect(backups).toEqual([]);
});

test("a value that was typed over a computed one is kept in a copy", async () => {
  const earlier = `${RELEASED}\nann,1,2,2,3,,late: one point off\n=cmd,0,2,0,,,\n`;
  const { lines, told, lab } = await regrade(earlier, "ann");
  expect(lines.slice(1)).toEqual(["ann,2,2,2,3,,,5,7,", "'=cmd,0,2,0,,,,0,7,essay: To mark."]);
  expect(lab.read("gradebook.csv.bak")).toBe(earlier);
  expect(told).toContain("gradebook.csv.bak");
});

test("marking leaves a score that was typed over, and says that the total does not count it", async () => {
  const lab = gradedClass();
  await lab.grade("ann");
  await lab.type("ann", undefined, { score: "1", notes: "late" });
  expect(await lab.mark()).toContain("score is 1 in gradebook.csv, but the totals count 2");
  expect(await lab.rows("gradebook.csv")).toMatchObject([{ score: "1", notes: "late", total_score: "2" }]);
});

test("a name that a spreadsheet read in the wrong encoding is still its student's", async () => {
  const { lines } = await regrade(`${RELEASED}\nZoÃ©,2,2,2,3,,\n`, "Zoé");
  expect(lines).toEqual([HEADER, "Zoé,2,2,2,3,,,5,7,"]);
});

test("a teacher's own column of totals is not taken for kindlab's", async () => {
  const { lines } = await regrade(`${RELEASED},total_score\nann,2,2,2,3,,,71%\n`, "ann");
  expect(lines).toEqual([`${HEADER},total_score (yours)`, "ann,2,2,2,3,,,5,7,,71%"]);
});

test("a gradebook without its students' column is left alone", async () => {
  await expect(regrade("name,essay\nann,3\n", "ann")).rejects.toThrow(/no column named student/);
});
