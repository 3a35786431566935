import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LIBRARY, ML } from "#dist/bench/suite.js";
import { kindlab } from "../support/command-line.ts";
import { need, python } from "../support/components.ts";
import { nativeBackends } from "../support/native-backends.ts";
import { folderWith } from "../support/notebooks.ts";
import { CHROMIUM, COMPILER } from "../support/programs.ts";
import { skipOutsideCi } from "../support/skip.ts";

const SCRIPT = `
  import { SparkSession } from ${LIBRARY};
  import * as ml from ${ML};
  const rows = SparkSession.builder.getOrCreate().range(200).selectExpr("rand(1) AS a", "rand(2) AS b").selectExpr("*", "double(a > b) AS label");
  const data = new ml.VectorAssembler({ inputCols: ["a", "b"], outputCol: "features" }).transform(rows).cache();
  const settings = { device: process.argv[1], maxIter: 4, solver: "adam", blockSize: 50 };
  const stages = [new ml.MultilayerPerceptronClassifier({ layers: [2, 4, 2] }), new ml.MultilayerPerceptronRegressor({ layers: [2, 4, 1] }), new ml.LogisticRegression({ regParam: 0.1 })];
  const models = [];
  for (const stage of stages) models.push(await stage.fit(data, settings));
  console.log(JSON.stringify({ devices: [...new Set(models.map((it) => it.device))], weights: models.flatMap((it) => [...(it.weights ?? it.coefficients)]) }));`;

const train = (device, cwd, env = {}) =>
  spawnSync(process.execPath, ["--input-type=module", "-e", SCRIPT, device], {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    timeout: 300_000,
  });

test("WASM, tfjs-node and WebGPU train the same models, and a software driver is not taken for a GPU", async (context) => {
  if (process.platform !== "linux" || process.arch !== "x64") {
    skipOutsideCi(context, "This test needs Linux on x64, since it builds tfjs-node against that wheel.");
  }
  if (Number.parseInt(process.versions.node, 10) >= 23) {
    skipOutsideCi(context, "This test needs Node 20 or 22, since tfjs-node 4.22 runs on no later one.");
  }
  need(context, COMPILER);
  const folders = [dirname(realpathSync(need(context, CHROMIUM))), "/usr/lib/chromium"];
  // Chromium brings both Vulkan's loader and a software driver.
  const drivers = folders.find((it) => existsSync(join(it, "vk_swiftshader_icd.json")));
  const env = { VK_ICD_FILENAMES: join(drivers, "vk_swiftshader_icd.json"), LD_LIBRARY_PATH: drivers };
  const folder = nativeBackends(await python(context));

  const [plain, native, webgpu] = [
    train("auto", folderWith()),
    train("auto", folder, env),
    train("webgpu", folder, env),
  ].map((run) => {
    expect(run.status, run.stderr).toBe(0);
    // A software driver is announced with a hint, before the result.
    return JSON.parse(run.stdout.trim().split("\n").at(-1));
  });
  expect([plain, native, webgpu].flatMap((it) => it.devices)).toEqual(["wasm", "tfjs-node", "webgpu (software)"]);
  for (const { weights } of [native, webgpu]) expect(weights).toEqual(plain.weights.map((it) => expect.closeTo(it, 3)));
  expect(train("gpu", folder, env).stderr).toMatch(/"gpu" is not available.*webgpu \(software\)/s);
  expect((await kindlab(["doctor"], { cwd: folder, env })).stdout).toContain("Tensors train on tfjs-node");
});

test("an addon that fails to load is reported, and auto moves on", async () => {
  const cwd = folderWith({
    "node_modules/@tensorflow/tfjs-node/index.js": 'throw new Error("libtensorflow.so is missing");',
  });
  expect(train("auto", cwd)).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/^Hint: tfjs-node.*libtensorflow\.so is missing\n[^\n]*\n\{"devices":\["wasm"\]/),
  });
  expect(train("tfjs-node", cwd).stderr).toContain("libtensorflow.so is missing");
  expect((await kindlab(["doctor"], { cwd })).stdout).toMatch(/train on wasm.*libtensorflow\.so is missing/s);
});
