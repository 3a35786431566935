import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { python } from "../support/components.ts";
import { folderWith } from "../support/notebooks.ts";

/** Runs Python in a folder whose Jupyter has the kernel. */
async function withKernel(context, args, { files, input } = {}) {
  const cwd = folderWith(files);
  const env = { JUPYTER_DATA_DIR: join(cwd, "jupyter"), KINDLAB_CACHE: join(cwd, "cache"), KINDLAB_DATA: "" };
  await kindlab(["install"], { env });
  const outcome = spawnSync(await python(context), args, {
    cwd,
    input,
    env: { ...process.env, ...env },
    encoding: "utf8",
    timeout: 300_000,
  });
  expect(outcome.status, outcome.stderr).toBe(0);
  return { cwd, ...outcome };
}

test("the kernel passes jupyter_kernel_test", async (context) => {
  const { stderr } = await withKernel(context, [
    fileURLToPath(new URL("kernel_conformance.py", import.meta.url)),
    "-v",
  ]);
  // It has no pager, so that one test does not apply.
  expect(stderr).toMatch(/OK \(skipped=1\)/);
});

test("nbconvert executes the tour", async (context) => {
  const files = { "tour.ipynb": readFileSync("notebooks/tour.ipynb") };
  const { cwd } = await withKernel(context, ["-m", "nbconvert", "--execute", "--to", "html", "tour.ipynb"], { files });
  expect(readFileSync(join(cwd, "tour.html"), "utf8")).toMatch(/kindlab-table.*data:image\/svg.*Wall time/s);
});

test("jupyter console runs lines", async (context) => {
  const input = "const twice = (n: number) => 2 * n;\ntwice(21)\n";
  const { stdout } = await withKernel(
    context,
    ["-m", "jupyter_console", "--kernel", "kindlab", "--simple-prompt", "--no-confirm-exit"],
    { input },
  );
  expect(stdout).toMatch(/Out\[2\]: 42/);
});
