import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { kernelArgv } from "#dist/src/kernelspec/kernel-argv.js";
import { codeCells } from "#dist/src/notebook/notebook.js";
import { readNotebook } from "#dist/src/notebook/read-notebook.js";
import { kindlab } from "../../support/command-line.js";
import { code, folderWith, ipynb, text } from "../../support/notebooks.js";

const IMPORTS = 'import { record } from "kindlab";\nimport { writeFileSync } from "node:fs";';
const read = (...path: string[]): string => readFileSync(join(...path), "utf8");
const outputTypes = (...path: string[]): string[][] =>
  codeCells(readNotebook(join(...path))).map((cell) => cell.outputs.map((output) => output.output_type));

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("a run writes its results, notebook and report, and leaves its input alone", async () => {
  const input = ipynb([
    text("# Sales"),
    code('const id = "a";\nconst tune = false;\nlet rows = 1;\nconst twice = rows * 2;', "parameters"),
    code(`${IMPORTS}\nrecord("values", { id, twice, off: tune === false, on: tune === true });\nconsole.log("hello");`),
    code(
      'const { KINDLAB_DATA, KINDLAB_THREADS } = process.env;\nrecord("place", [process.cwd(), KINDLAB_DATA, KINDLAB_THREADS]);\n6 * 7',
    ),
    code('throw new Error("skipped")', "skip-execution"),
    code('throw new Error("on purpose")', "raises-exception"),
    code('record("last", true); undefined'),
  ]);
  const cwd = folderWith({ "in/a.ipynb": input, "data/x": "" });
  const flags =
    "-p id=007 -p tune=true -p rows=21 --data data --threads 1 --results r.json -o out/a.ipynb -o out/a.html";
  const run = await kindlab(["run", "in/a.ipynb", ...flags.split(" ")], { cwd });

  expect(run).toMatchObject({ code: 0, stdout: "", stderr: expect.stringContaining("[3/7] import { record }") });
  expect(JSON.parse(read(cwd, "r.json"))).toEqual({
    values: { id: "007", twice: 42, off: false, on: true },
    place: [join(cwd, "in"), join(cwd, "data"), "1"],
    last: true,
  });
  expect(outputTypes(cwd, "out/a.ipynb")).toEqual([[], [], ["stream"], ["execute_result"], [], ["error"], []]);
  expect(read(cwd, "out/a.html")).toContain("<title>Sales</title>");
  expect(readdirSync(join(cwd, "out"))).toEqual(["a.html", "a.ipynb"]);
  expect(read(cwd, "in/a.ipynb")).toBe(input);
});

test("with no -o the cells' text is printed, and a failed notebook does not stop the next", async () => {
  const cwd = folderWith({
    "a.ipynb": ipynb([code('Object.assign(globalThis, { left: 1 });\nthrow new Error("no")')]),
    "b.ipynb": ipynb([code('console.log("left" in globalThis);\n6 * 7')]),
  });
  const run = await kindlab(["run", "a.ipynb", "b.ipynb", "--results", "{name}.json"], { cwd });
  expect(run).toMatchObject({ code: 1, stdout: "false\n42\n", stderr: expect.stringContaining("1 of 2 notebooks") });
  expect(read(cwd, "b.json")).toBe("{}\n");
});

describe("a run that ends early keeps what ran, and leaves no kernel", () => {
  const notebookWith = (source: string): string =>
    ipynb([
      text("# Title"),
      code(`${IMPORTS}\nwriteFileSync("pid", String(process.pid));\nrecord("first", 1);`),
      code(`// The culprit\n${source}`),
      code('writeFileSync("later", "");'),
    ]);
  const ARGS = "run a.ipynb -o a.ipynb -o a.html --results r.json".split(" ");
  const ENDLESS = 'writeFileSync("looping", "");\nfor (;;) {}';

  function expectPartialRun(cwd: string): void {
    expect(JSON.parse(read(cwd, "r.json"))).toEqual({ first: 1 });
    expect(outputTypes(cwd, "a.ipynb").slice(1)).toEqual([["error"], []]);
    expect(read(cwd, "a.html")).toContain("This report is incomplete");
    expect(existsSync(join(cwd, "later"))).toBe(false);
    expect(isAlive(Number(read(cwd, "pid")))).toBe(false);
  }

  test.each([
    ['throw new RangeError("too far");', /RangeError: too far/],
    ['const n: number = "a";', /not assignable to type 'number'/],
    [
      'await new Promise((done) => setTimeout(done, 200));\nwriteFileSync(2, "last words");\nprocess.exit(3);',
      /kernel died: it exited with code 3\.\nIts last messages:\nlast words/,
    ],
    ['await new Promise((done) => setTimeout(done, 200));\nprocess.kill(process.pid, "SIGKILL");', /The kernel died/],
  ])("%s", async (source, message) => {
    const cwd = folderWith({ "a.ipynb": notebookWith(source) });
    const run = await kindlab(ARGS, { cwd });
    expect(run.stderr).toContain("a.ipynb failed at cell 3: // The culprit\n");
    expect(run).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expectPartialRun(cwd);
  });

  test.skipIf(process.platform === "win32")("Ctrl-C (which Windows cannot send to one process)", async () => {
    const cwd = folderWith({ "a.ipynb": notebookWith(ENDLESS) });
    const run = kindlab(ARGS, { cwd });
    run.child.stderr?.on("data", (text) => text.includes("[3/4]") && run.child.kill("SIGINT"));
    expect(await run).toMatchObject({ code: 1, stderr: expect.stringContaining("Stopped by Ctrl-C.") });
    expectPartialRun(cwd);
  });

  test("the time limit", async () => {
    const cwd = folderWith({ "a.ipynb": notebookWith(ENDLESS) });
    const run = await kindlab([...ARGS, "--timeout", "2"], { cwd });
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining("Stopped at the time limit of 2 s.") });
    expect(read(cwd, "a.html")).toContain("This report is incomplete");
  });

  test("a runner that is killed outright", async () => {
    const cwd = folderWith({ "a.ipynb": notebookWith(ENDLESS) });
    const run = kindlab(ARGS, { cwd, env: { TMPDIR: cwd } });
    await vi.waitUntil(() => existsSync(join(cwd, "looping")), 60_000);
    run.child.kill("SIGKILL");
    await expect.poll(() => isAlive(Number(read(cwd, "pid"))), { timeout: 20_000 }).toBe(false);
  });
});

describe("another kernel", () => {
  function runWith(argv: string[]): { cwd: string; run: ReturnType<typeof kindlab> } {
    const cwd = folderWith({
      "a.ipynb": ipynb([code("const a = 6;"), code("a * 7")]),
      "kernels/other/kernel.json": JSON.stringify({ argv, display_name: "Other", language: "typescript" }),
    });
    return { cwd, run: kindlab(["run", "a.ipynb", "--kernel", "other"], { cwd, env: { JUPYTER_PATH: cwd } }) };
  }

  test("that is missing is named", async () => {
    const { run } = runWith(["no-such-kernel-program"]);
    expect(await run).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("no-such-kernel-program, which was not found"),
    });
  });

  test("that fails to start is quoted, and its private connection file is removed", async () => {
    const script =
      "const [, file] = process.argv; console.error('%s|%s', file, (fs.statSync(file).mode & 0o777).toString(8)); process.exit(4)";
    const { code: exit, stderr } = await runWith([process.execPath, "-e", script, "{connection_file}"]).run;
    expect([exit, stderr]).toEqual([1, expect.stringContaining("The kernel did not start: it exited with code 4.")]);
    const [, file, mode] = /^(.*)\|(\d+)$/m.exec(stderr) ?? [];
    expect([existsSync(file), mode]).toEqual([false, process.platform === "win32" ? "666" : "600"]);
  });

  test("that loses a port is launched again", async () => {
    const [node, ...kernel] = kernelArgv();
    const script = `
      const args = process.argv.slice(1);
      const start = () => process.exit(child_process.spawnSync(process.execPath, args, { stdio: "inherit" }).status);
      if (fs.existsSync("tried")) start();
      fs.writeFileSync("tried", "");
      net.createServer().listen(JSON.parse(fs.readFileSync(args.at(-1))).shell_port, "127.0.0.1", start);`;
    const { cwd, run } = runWith([node, "-e", script, "--", ...kernel]);
    expect(await run).toMatchObject({ code: 0, stdout: "42\n" });
    expect(existsSync(join(cwd, "tried"))).toBe(true);
  });
});

test("npm start reports on every notebook, past those that fail", async () => {
  const cwd = folderWith({
    "notebooks/a.ipynb": "{",
    "notebooks/b.ipynb": ipynb([text("# Second"), code('throw new Error("no good")')]),
    "notebooks/c #1.ipynb": ipynb([text("# Third\nIts question."), code("6 * 7")]),
    "notebooks/labs/d.ipynb": "",
  });
  const run = await kindlab([], { cwd, entry: "start" });
  expect(run).toMatchObject({ code: 1, stdout: expect.stringContaining(join(cwd, "reports")) });
  expect(readdirSync(join(cwd, "reports"))).toEqual(["b.html", "c #1.html", "index.html"]);
  expect(read(cwd, "reports/index.html")).toMatch(
    /not valid JSON.*Second.*Failed after.*no good.*href="c%20%231.html">Third.*Its question.*Finished in/s,
  );
});
