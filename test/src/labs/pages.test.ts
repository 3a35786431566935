import { expect, test } from "vitest";
import { answersIn } from "#dist/src/labs/answers.js";
import { questionsOf } from "#dist/src/labs/questions.js";
import { studentCopy } from "#dist/src/labs/student-copy.js";
import { gradedClass, MASTER, studentWith } from "../../support/graded-class.ts";
import { code, text } from "../../support/notebooks.ts";

test("feedback has the student's code and output and what was expected, and nothing secret", async () => {
  const lab = gradedClass();
  const outputs = [{ output_type: "stream", name: "stdout", text: "three\n" }];
  await lab.grade(studentWith("ann", { code: "mySum", outputs, failure: "The value is 3, and should be 2." }));
  const page = lab.read("feedback/ann.html");
  expect(page).toMatch(/Make <code>sum<\/code>.*mySum.*three.*should be 2.*What was expected.*sum;.*Because\./s);
  expect(page).not.toContain("secret");
});

test("what a student wrote is never live HTML or a formula", async () => {
  const live = '=1+1<img src=x onerror="alert(1)"></textarea>';
  const lab = gradedClass();
  const outputs = [
    { output_type: "display_data", data: { "text/html": live } },
    { output_type: "display_data", data: { "text/markdown": live } },
    { output_type: "error", ename: "Error", evalue: live },
  ];
  const findings = [{ rule: live, message: live }];
  await lab.grade(studentWith("=<i>", { essay: live, code: live, outputs, failure: live, findings }));
  for (const page of ["feedback/__i_.html", "summary.html"]) expect(lab.read(page)).not.toMatch(/<img|<i>|<\/textarea/);
  for (const sheet of ["marks.csv", "gradebook.csv"]) {
    expect((await lab.rows(sheet)).flatMap(Object.values).filter((cell) => cell.startsWith("="))).toEqual([]);
  }
});

test("the summary counts who failed each question, and each finding once for a student", async () => {
  const lab = gradedClass();
  const fanOut = { rule: "fan-out", message: "Repeated." };
  const told = await lab.grade(
    "ann",
    studentWith("bob", { failure: "Too few.", findings: [{ rule: "unseeded", message: "No seed." }, fanOut, fanOut] }),
    studentWith("cy", { failure: "Too few.", findings: [fanOut] }),
  );
  expect(told).toContain(
    "Points lost most often: add (2 of 3).\nCommonest findings: fan-out (2 of 3), unseeded (1 of 3).",
  );
  expect(lab.read("summary.html")).toMatch(/2 of 3 lost points.*Too few\..*bob, cy.*fan-out.*bob, cy.*unseeded/s);
});

test("an answer has the cells that its student added, even where an editor dropped the metadata", () => {
  const [prompt, , test, question, stub] = studentCopy(MASTER).cells;
  const edited = { ...question, source: `${question.source}\nHere.` };
  const cells = [prompt, code("one"), test, code("two"), edited, stub, text("There.")];
  expect(answersIn({ cells }, MASTER).map(({ parts }) => parts.map(({ content }) => content))).toEqual([
    ["one", "two"],
    ["## Why?\nHere.", "There."],
  ]);
});

test("mending a question's wording changes nobody's answer", () => {
  const asked = (question) => ({ ...MASTER, cells: MASTER.cells.with(3, text(`## Why?\n${question}`)) });
  const master = asked("Say in two sentenses why the order of the terms does not matter.");
  const submission = { cells: studentCopy(master).cells.with(4, { ...master.cells[4], source: "It commutes." }) };
  const mended = asked("Say in two sentences why the order of the terms does not matter. Be brief.");
  expect(answersIn(submission, mended)).toEqual(answersIn(submission, master));
});

test("a task is a question that a person marks, and its mark scheme is not in its text", () => {
  const source = "## Style\nBe tidy.\n=== BEGIN MARK SCHEME ===\nNames.\n=== END MARK SCHEME ===";
  const task = { ...text(source), metadata: { nbgrader: { grade_id: "style", task: true, locked: true, points: 3 } } };
  expect(questionsOf({ ...MASTER, cells: [...MASTER.cells, task] }).at(-1)).toMatchObject({
    title: "Style",
    prompt: "Be tidy.",
    solution: expect.stringContaining("Names."),
    manualPoints: 3,
    isTask: true,
  });
});
