import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kindlab } from "../../support/command-line.ts";
import { folderWith } from "../../support/notebooks.ts";

/** A machine with nothing on its PATH. */
function bareMachine() {
  const cwd = folderWith();
  return { cwd, env: { PATH: cwd, JUPYTER_PATH: cwd, JUPYTER_DATA_DIR: cwd, KINDLAB_CACHE: join(cwd, "cache") } };
}

test("doctor passes a sound set-up, and finds a kernelspec whose Node is gone", async () => {
  const machine = bareMachine();
  await kindlab(["install"], machine);
  expect(await kindlab(["doctor"], machine)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/ok +Kernel .*ok +Kernelspec.*neither JupyterLab nor Python/s),
  });

  for (const size of [32, 64]) {
    const png = readFileSync(join(machine.cwd, `kernels/kindlab/logo-${size}x${size}.png`));
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([size, size]);
  }
  const extension = join(machine.cwd, "labextensions/kindlab-jupyterlab");
  const { load } = JSON.parse(readFileSync(join(extension, "package.json"), "utf8")).jupyterlab._build;
  expect(readFileSync(join(extension, load), "utf8")).toContain("%%sql");

  const file = join(machine.cwd, "kernels/kindlab/kernel.json");
  const spec = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ ...spec, argv: spec.argv.with(0, join(machine.cwd, "old/node")) }));
  expect(await kindlab(["doctor"], machine)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/fault +Kernelspec.*Node that is gone.*kindlab install/),
  });
});

test("open says what to install when there is no Python", async () => {
  expect(await kindlab(["open"], bareMachine())).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Python 3\.10 or later.*python\.org/s),
  });
});

test("open names a cache that cannot be written", async () => {
  const cwd = folderWith({ taken: "" });
  expect(await kindlab(["open", "--private"], { cwd, env: { KINDLAB_CACHE: join(cwd, "taken") } })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Set KINDLAB_CACHE"),
  });
});
