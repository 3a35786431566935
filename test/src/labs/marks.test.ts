import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { csvOf } from "#dist/src/labs/sheet.js";
import { gradedClass, studentWith } from "../../support/graded-class.ts";

async function classOf(...students) {
  const lab = gradedClass();
  await lab.grade(...students);
  return lab;
}

async function markedAnn() {
  const lab = await classOf("ann");
  await lab.type("ann", "essay", { mark: "4", comment: "Clear." });
  await lab.mark();
  return lab;
}

const totals = async (lab) => (await lab.rows("gradebook.csv")).map((row) => row.total_score);
const essayRow = async (lab) => (await lab.rows("marks.csv"))[0];

test("the answers to one question stand together, the written ones first", async () => {
  const lab = await classOf("ann", studentWith("bob", { essay: "YOUR ANSWER HERE", failure: "No." }));
  expect((await lab.rows("marks.csv")).map((row) => Object.values(row).slice(1, 6))).toEqual([
    ["essay", "ann", "Because.", "To mark", "5"],
    ["essay", "bob", "", "No answer", "5"],
    ["add", "ann", "const sum = 2;", "Tests gave 2", "2"],
    ["add", "bob", "const sum = 2;", "Tests gave 0", "2"],
  ]);
  expect(lab.read("feedback/ann.html")).toMatch(/ann: 2 of 7 points.*5 points still to be marked/s);
});

test("marks and comments reach the totals and the feedback, and grading again keeps them", async () => {
  const lab = await classOf("ann", studentWith("bob", { failure: "No." }));
  await lab.type("ann", "essay", { mark: "3.5", comment: '- Say "why",\nand when.' });
  await lab.type("bob", "add", { mark: "1", comment: "Nearly." });
  for (const update of [lab.mark, () => lab.grade("ann", studentWith("bob", { failure: "No." }))]) {
    expect(await update()).toContain("1 answer to mark");
    expect(await lab.rows("gradebook.csv")).toMatchObject([
      { score: "2", max_score: "2", essay: "3.5", total_score: "5.5", max_total_score: "7" },
      { score: "0", essay: "", total_score: "1" },
    ]);
    expect(lab.read("feedback/ann.html")).toMatch(/ann: 5.5 of 7 points.*>- Say &quot;why&quot;,\nand when\./s);
    expect(lab.read("feedback/bob.html")).toMatch(/<b>1<\/b>, in place of the tests' 0.*Nearly\./s);
    expect(lab.read("feedback/bob.html")).not.toContain("and when");
  }
});

test.each([
  ["6", "is out of range"],
  ["-1", "is out of range"],
  ["good", "is not a number"],
  ["03-May", "is not a number"],
  ["0x2", "is not a number"],
])("the mark %s gets a message, is not counted, and stays where it was typed", async (mark, fault) => {
  const lab = await classOf("ann");
  await lab.type("ann", "essay", { mark });
  expect(await lab.mark()).toContain(
    `ann, essay: The mark "${mark}" ${fault}, so it is not counted. Give one from 0 to 5.`,
  );
  expect([(await essayRow(lab)).mark, await totals(lab)]).toEqual([mark, ["2"]]);
  expect(lab.read("feedback/ann.html")).toContain("still to be marked");
});

describe("nothing typed is lost", () => {
  test.each([
    ["in Windows-1252", (text) => Buffer.from(text.replace("ễ", "?"), "latin1")],
    ["as UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["with an old Mac's line ends", (text) => text.replaceAll("\r\n", "\r")],
  ])("when a spreadsheet sorts the rows, moves the columns, alters the names and saves %s", async (_, save) => {
    const lab = await classOf("007", "Nguyễn");
    const [first, second] = await lab.rows("marks.csv");
    const lines = [
      "Comment;Mark;Mine;student;question;id",
      `"Très; bien";4,5;x;Nguyễn;essay;${second.id}`,
      `;2;;7;essay;${first.id}`,
    ];
    lab.write("marks.csv", save(`${lines.join("\r\n")}\r\n`));
    await lab.mark();
    expect(await totals(lab)).toEqual(["4", "6.5"]);
    expect((await lab.rows("marks.csv"))[1]).toMatchObject({ student: "Nguyễn", comment: "Très; bien", Mine: "x" });
  });

  test("when a comment has commas and no quotation marks", async () => {
    const lab = await classOf("ann");
    lab.write("marks.csv", lab.read("marks.csv").replace("To mark,5,,", "To mark,5,3,Good, but short"));
    await lab.mark();
    await lab.mark();
    expect(await essayRow(lab)).toMatchObject({ mark: "3", comment: "Good, but short" });
  });

  test("when a quotation mark is left open, or pairs with one in another row", async () => {
    const lab = await classOf("ann", "bob");
    const typed = lab.read("marks.csv").replace("To mark,5,,", 'To mark,5,3,"Good');
    const paired = typed.replace("To mark,5,,", 'To mark,5,3,Bad"');
    lab.write("marks.csv", paired);
    await expect(lab.mark()).rejects.toThrow(/the row of ann for essay opens a quotation mark/);
    expect(lab.read("marks.csv")).toBe(paired);
    lab.write("marks.csv", typed);
    await lab.mark();
    expect(await essayRow(lab)).toMatchObject({ mark: "3", comment: '"Good' });
  });

  test("when a spreadsheet's encoding lacks the letters of an earlier comment", async () => {
    const lab = await classOf("ann");
    await lab.type("ann", "essay", { comment: "Tốt" });
    await lab.mark();
    await lab.type("ann", "essay", { mark: "4", comment: "T?t" });
    await lab.mark();
    expect(await essayRow(lab)).toMatchObject({ mark: "4", comment: "Tốt" });
  });

  test("when a row is repeated, or is nobody's", async () => {
    const lab = await markedAnn();
    lab.write(
      "marks.csv",
      lab.read("marks.csv") +
        csvOf([
          ["", "essay", "ann", "", "", "", "1"],
          ["", "essay", "eve", "", "", "", "2"],
        ]),
    );
    expect((await lab.mark()).match(/kept at the end/g)).toHaveLength(2);
    expect((await lab.rows("marks.csv")).map(({ mark }) => mark)).toEqual(["4", "", "1", "2"]);
  });

  test.each(["marks.csv", "gradebook.csv", "records/last-written.json"])("when %s is deleted", async (name) => {
    const lab = await markedAnn();
    rmSync(join(lab.folder, name));
    await lab.mark();
    expect([await essayRow(lab), await totals(lab)]).toMatchObject([{ mark: "4", comment: "Clear." }, ["6"]]);
  });

  test("when an old copy of either sheet is saved over it", async () => {
    const lab = await classOf("ann");
    const [marks, gradebook] = [lab.read("marks.csv"), lab.read("gradebook.csv")];
    await lab.type("ann", "essay", { mark: "4", comment: "Clear." });
    await lab.mark();
    lab.write("gradebook.csv", gradebook);
    await lab.mark();
    expect(await totals(lab)).toEqual(["6"]);
    lab.write("marks.csv", marks);
    expect(await lab.mark()).toContain("The mark 4 has been removed. See earlier-marks.csv");
    expect(await lab.rows("earlier-marks.csv")).toMatchObject([{ student: "ann", mark: "4", comment: "Clear." }]);
  });

  test("when the two sheets disagree", async () => {
    const lab = await markedAnn();
    await lab.type("ann", undefined, { essay: "1" });
    await lab.type("ann", "essay", { mark: "2" });
    expect(await lab.mark()).toContain("marks.csv has the mark 2, and gradebook.csv has 1");
    expect((await lab.rows("earlier-marks.csv")).map(({ mark }) => mark)).toEqual(["4", "1"]);
    expect(await totals(lab)).toEqual(["4"]);
  });

  test("when it is typed in the wrong column, or saved as a workbook", async () => {
    const lab = await classOf("ann");
    await lab.type("ann", "essay", { status: "Well argued" });
    lab.write("marks.xlsx", "");
    expect(await lab.mark()).toMatch(/marks.xlsx is not read.*marks.csv.bak/s);
    expect(lab.read("marks.csv.bak")).toContain("Well argued");
  });

  test("and ordinary marking leaves no copies behind", async () => {
    const lab = await markedAnn();
    expect(readdirSync(lab.folder)).toEqual(["feedback", "gradebook.csv", "marks.csv", "records", "summary.html"]);
  });
});

describe("a mark on an answer that has changed", () => {
  const FLAG = "ann, essay: The answer has changed since it was marked.";
  const changed = studentWith("ann", { essay: "Another reason." });

  test.each([{ status: "" }, { mark: "5" }])("is flagged until the teacher types %o", async (typed) => {
    const lab = await markedAnn();
    expect(await lab.grade(changed)).toContain(FLAG);
    expect(await lab.grade(changed)).toContain(FLAG);
    expect([await totals(lab), lab.read("summary.html").includes(FLAG)]).toEqual([["6"], true]);
    expect(lab.read("feedback/ann.html")).toContain("an earlier version of your answer");
    await lab.type("ann", "essay", typed);
    expect(await lab.mark()).not.toContain(FLAG);
    expect(await lab.grade(changed)).not.toContain(FLAG);
  });

  test("is flagged though it was typed in a sheet that was open during grading", async () => {
    const lab = await classOf("ann");
    const open = lab.read("marks.csv");
    await lab.grade(changed);
    lab.write("marks.csv", open.replace("To mark,5,,", "To mark,5,3,"));
    expect(await lab.mark()).toContain(FLAG);
  });

  test("is flagged though it was typed in the gradebook", async () => {
    const lab = await classOf("ann");
    await lab.type("ann", undefined, { essay: "3" });
    expect(await lab.grade(changed)).toContain(FLAG);
  });

  test("is not flagged for other spacing, or another answer's change", async () => {
    const lab = await markedAnn();
    expect(await lab.grade(studentWith("ann", { essay: " Because.\n", code: "const sum = 1 * 2;" }))).not.toContain(
      FLAG,
    );
  });
});
