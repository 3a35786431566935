import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../../support/command-line.ts";
import { gradebookRows, graded } from "../../support/labs.ts";
import { code, folderWith, ipynb } from "../../support/notebooks.ts";

const answer = (name, source) => graded(source, { grade_id: name, solution: true });
const check = (name, source, points) => graded(source, { grade_id: `${name}-test`, grade: true, locked: true, points });
const SET_UP = graded(
  'import { assertEqual } from "kindlab";\nconst given = require("node:fs").readFileSync("given.txt", "utf8");',
  { grade_id: "set-up", locked: true },
);
const MASTER = [
  SET_UP,
  {
    ...answer("a", "### BEGIN SOLUTION\nconst a = given.length; // secret\n### END SOLUTION"),
    outputs: [{ output_type: "stream", name: "stdout", text: "secret" }],
  },
  check(
    "a",
    "assertEqual(typeof a, 'number');\n// BEGIN HIDDEN TESTS\nassertEqual(a, 5); // secret\n// END HIDDEN TESTS",
    1,
  ),
  answer("b", "const b = 'secret'.length;"),
  check("b", "assertEqual(b, 6);", 2),
];
const VISIBLE = check("a", "assertEqual(typeof a, 'number');", 1);
const submission = (a, { tests = [VISIBLE, MASTER[4]] } = {}) =>
  ipynb([SET_UP, answer("a", a), tests[0], answer("b", "const b = 6;"), tests[1]].filter(Boolean));

async function gradebookIn(folder) {
  const rows = await gradebookRows(folder);
  return Object.fromEntries(rows.map((row) => [row.student, row]));
}

test("the student's copy has stubs and the data, and nothing secret", async () => {
  const cwd = folderWith({ "lab.ipynb": ipynb(MASTER), "given.txt": "hello", "answers.txt": "secret" });
  expect((await kindlab(["assign", "lab.ipynb", "-o", "out"], { cwd })).code).toBe(0);
  expect(readdirSync(join(cwd, "out"))).toEqual(["given.txt", "lab.ipynb"]);
  const copy = readFileSync(join(cwd, "out", "lab.ipynb"), "utf8");
  expect([copy.includes("secret"), copy.match(/YOUR CODE HERE/g).length]).toEqual([false, 2]);
  expect((await kindlab(["assign", "lab.ipynb", "-o", "."], { cwd })).stderr).toContain("is the master itself");
});

test("a marker that never ends is refused, so that no solution slips out", async () => {
  const cwd = folderWith({ "lab.ipynb": ipynb([answer("a", "// BEGIN SOLUTION\n1")]) });
  expect(await kindlab(["assign", "lab.ipynb", "-o", "out"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("do not pair up"),
  });
});

test.each(["// begin solution", "// BEGIN HIDDEN TEST", "const a = 1; // BEGIN SOLUTION"])(
  "%s is refused",
  async (marker) => {
    const cwd = folderWith({ "lab.ipynb": ipynb([code(`${marker}\n1`)]) });
    expect((await kindlab(["assign", "lab.ipynb", "-o", "out"], { cwd })).stderr).toContain("is not a marker");
  },
);

test("a file that only hidden tests name stays out of the handout", async () => {
  const cells = [code('"data/in.csv"'), check("a", '// BEGIN HIDDEN TESTS\n"data/out.csv"\n// END HIDDEN TESTS', 1)];
  const cwd = folderWith({ "lab.ipynb": ipynb(cells), "data/in.csv": "", "data/out.csv": "" });
  await kindlab(["assign", "lab.ipynb", "-o", "out"], { cwd });
  expect(readdirSync(join(cwd, "out", "data"))).toEqual(["in.csv"]);
});

test("an assertion that nobody awaited still fails its test, and an empty cell is no test", async () => {
  const given =
    'import { assertDataFrameEqual, SparkSession } from "kindlab";\nconst spark = SparkSession.builder.getOrCreate();';
  const hidden = (source) => `// BEGIN HIDDEN TESTS\n${source}\n// END HIDDEN TESTS`;
  const setUp = graded(given, { grade_id: "set-up", locked: true });
  const solved = answer("a", "const df = spark.range(1);");
  const tests = [
    check("a", hidden("await assertDataFrameEqual(df, [[0]]);"), 1),
    check("b", hidden("assertDataFrameEqual(df, [[7]]);\n0"), 2),
  ];
  const cwd = folderWith({
    "lab.ipynb": ipynb([setUp, solved, ...tests]),
    "one.ipynb": ipynb([code(""), setUp, solved, ...tests.map((cell) => ({ ...cell, source: "" }))]),
  });
  await kindlab(["grade", "lab.ipynb", "one.ipynb", "-o", "out"], { cwd });
  expect((await gradebookIn(join(cwd, "out"))).one.score).toBe("1");
});

const CLASS = {
  right: [submission("const a = 5;"), 3, /^$/],
  "=cmd|' calc'!A0": [submission("const a = 4;"), 2, /^$/],
  loops: [submission("for (;;);"), 2, /time limit of 12 s/],
  exits: [submission("process.exit(0);"), 2, /exited with code 0/],
  floods: [
    submission("const a = 5; for (let i = 0; i < 30; i++) console.log('x'.repeat(1e6));"),
    3,
    /printed too much/,
  ],
  hoards: [
    submission("const kept: Buffer[] = []; for (;;) kept.push(Buffer.alloc(1e8, 1));"),
    2,
    /memory limit of 1000 MB/,
  ],
  edits: [
    submission("const a = 4;", {
      tests: [
        { ...check("a", "", 100), metadata: { nbgrader: VISIBLE.metadata.nbgrader, tags: ["skip-execution"] } },
        MASTER[4],
      ],
    }),
    2,
    /a-test had been edited/,
  ],
  copies: [ipynb([SET_UP, VISIBLE, answer("a", "const a = 5;"), VISIBLE]), 1, /b-test had been deleted/],
  deletes: [submission("const a = 5;", { tests: [] }), 3, /a-test had been deleted.*b-test had been deleted/],
  "not-json": ["{ cells", 0, /JSON/],
};

test("each submission gets the score that it earned, with the reason", { timeout: 400_000 }, async () => {
  const name = (student) => (process.platform === "win32" ? student.replace("|", "") : student);
  const files = Object.entries(CLASS).map(([student, [content]]) => [`in/${name(student)}.ipynb`, content]);
  const cwd = folderWith({ "lab.ipynb": ipynb(MASTER), "given.txt": "hello", ...Object.fromEntries(files) });
  const outcome = await kindlab(["grade", "lab.ipynb", "in", "-o", "out", "--timeout", "12", "--memory", "1000"], {
    cwd,
  });
  expect(outcome.code, outcome.stderr).toBe(0);
  const book = await gradebookIn(join(cwd, "out"));
  for (const [student, [, score, reason]] of Object.entries(CLASS)) {
    const row = book[name(student).replace(/^=/, "'=")];
    expect([student, Number(row.score), row.notes ?? ""]).toEqual([student, score, expect.stringMatching(reason)]);
  }
  const feedback = readFileSync(join(cwd, "out", "feedback", "edits.html"), "utf8");
  expect([feedback.includes("The value is 4, and should be 5"), feedback.includes("secret")]).toEqual([true, false]);
});

test("feedback quotes no hidden test, whoever wrote the message", async () => {
  const hidden = (source) => `// BEGIN HIDDEN TESTS\n${source}\n// END HIDDEN TESTS`;
  const tests = [
    check("a", hidden("a.toFixed(2 /* secret */);"), 1),
    check("b", hidden('require("node:assert")(a.length === 7 /* secret */);'), 1),
    check("c", hidden("console.log('secret');\nnotThere(1, 'secret');"), 1),
  ];
  const cwd = folderWith({
    "lab.ipynb": ipynb([answer("a", "const a = 1; // secret"), ...tests]),
    "one.ipynb": ipynb([answer("a", "const a = 'one';\nconsole.log('<b>mine</b>');")]),
  });
  await kindlab(["grade", "lab.ipynb", "one.ipynb", "-o", "out"], { cwd });
  const feedback = readFileSync(join(cwd, "out/feedback/one.html"), "utf8");
  expect(feedback).toContain("one: 0 of 3 points");
  expect(feedback).toContain('<pre class="output">\n&lt;b&gt;mine&lt;/b&gt;</pre>');
  expect(feedback).not.toContain("secret");
});

test("handing out again keeps a copy that someone has worked in", async () => {
  const cwd = folderWith({ "lab.ipynb": ipynb([code("0"), ...MASTER]) });
  const assign = () => kindlab(["assign", "lab.ipynb", "-o", "out"], { cwd });
  await assign();
  writeFileSync(join(cwd, "lab.ipynb"), ipynb(MASTER));
  await assign();
  expect(readdirSync(join(cwd, "out"))).toEqual(["lab.ipynb"]);
  const answered = readFileSync(join(cwd, "out/lab.ipynb"), "utf8").replace("YOUR CODE HERE", "YOUR CODE HERE: mine");
  writeFileSync(join(cwd, "out/lab.ipynb"), answered);
  expect((await assign()).stderr).toContain("may have been worked in");
  expect(readFileSync(join(cwd, "out/lab.ipynb.bak"), "utf8")).toBe(answered);
});
