import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { TerminalProgress } from "#dist/src/cli/terminal-progress.js";
import { kindlab } from "../../support/command-line.js";
import { code, folderWith, ipynb } from "../../support/notebooks.js";

test("help and the version go to stdout", async () => {
  expect(await kindlab(["--version"])).toMatchObject({ code: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
  expect(await kindlab(["--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining("  install") });
  expect(await kindlab(["run", "-h"])).toMatchObject({ code: 0, stdout: expect.stringContaining("--results FILE") });
});

test.each([
  ["rnu", 2, "Did you mean `run`?"],
  ["a.ipynb", 2, "Did you mean `kindlab run a.ipynb`?"],
  ["run", 2, "Name a notebook"],
  ["run a.ipynb --result r.json", 2, "Did you mean `--results`?"],
  ["run a.ipynb -o --threads 2", 2, "-o needs a value"],
  ["run a.ipynb -o a.pptx", 2, ".pptx is not supported"],
  ["run a.ipynb -o b.ipynb/a.html", 2, "b.ipynb is not a folder"],
  ["run a.ipynb -o a.html -o ./a.html", 2, "Two outputs"],
  ["run a.ipynb --results ./a.ipynb", 2, "would overwrite a notebook"],
  ["run a.ipynb b.ipynb -o a.html", 2, "needs {name}"],
  ["run a.ipynb --data nowhere", 2, "nowhere does not exist"],
  ["run a.ipynb --threads 0", 2, "--threads needs a whole number"],
  ["run a.ipynb --timeout soon", 2, "--timeout needs a number"],
  ["run a.ipynb -p rows", 2, "-p needs NAME=VALUE"],
  ["run a.ipynb -p row=2 -o a.html", 2, "Did you mean `rows`?"],
  ["run a.ipynb --kernel nowhere", 1, 'no kernel named "nowhere"'],
  ["run a.ipynb missing.ipynb -o {name}.html", 1, "There is no notebook at missing.ipynb"],
  ["run b.ipynb", 1, "b.ipynb is a Python notebook"],
  ["install --name a/b", 2, "cannot name a kernel"],
])("kindlab %s exits with %i and writes nothing", async (line, exit, message) => {
  const cwd = folderWith({
    "a.ipynb": ipynb([code("const rows = 1;", "parameters")]),
    "b.ipynb": ipynb([], { kernelspec: { name: "python3", language: "python" } }),
  });
  const { code: exitCode, stderr } = await kindlab(line.split(" "), { cwd });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(exitCode).toBe(exit);
  expect(readdirSync(cwd)).toEqual(["a.ipynb", "b.ipynb"]);
});

test("install writes a kernelspec", async () => {
  const prefix = folderWith();
  expect(await kindlab(["install", "--prefix", prefix])).toMatchObject({ code: 0 });
  const spec = JSON.parse(readFileSync(join(prefix, "share/jupyter/kernels/kindlab/kernel.json"), "utf8"));
  expect(spec.argv).toContain("{connection_file}");
});

test("progress takes a line for each cell in a log, and none for good on a terminal", () => {
  const shown = (isTTY: boolean): string => {
    let written = "";
    const progress = new TerminalProgress({ isTTY, columns: 24, write: (text) => (written += text) });
    const cell = { id: "a", number: 2, total: 10, firstLine: "await model.fit(train);" };
    progress.cellStarted(cell);
    progress.cellEnded(cell, []);
    return written;
  };
  vi.stubEnv("TERM", "xterm");
  expect(shown(false)).toBe("[ 2/10] await model.fit(train);\n");
  expect(shown(true).split("\r\u001b[2K")).toEqual([
    "",
    expect.stringMatching(/^\[ 2\/10\] \d\.\d s {2}await m…$/),
    "",
  ]);
});
