// A folder with tfjs-node and WebGPU installed, for tests. tfjs-node's own installer downloads from outside the registries,
// so its addon is built here against the library in TensorFlow's Python wheel.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { unzipSync } from "fflate";
import { npm } from "#dist/bench/peer-node.js";
import { cacheFolder } from "#dist/kernel-lib/runtime/cache-folder.js";

const PACKAGES = [
  "@tensorflow/tfjs-node@4.22.0",
  "@tensorflow/tfjs-backend-webgpu@4.22.0",
  "webgpu@0.6.2",
  "node-gyp@10",
];
const WHEEL = ["tensorflow-cpu==2.15.1", "--python-version=3.11", "--only-binary=:all:", "--no-deps"];
const LIBRARIES = {
  "libtensorflow_cc.so.2": "libtensorflow.so",
  "libtensorflow_framework.so.2": "libtensorflow_framework.so",
};

export function nativeBackends(python) {
  const folder = cacheFolder(`tfjs-backends-${process.versions.modules}`);
  const addon = join(folder, "node_modules/@tensorflow/tfjs-node");
  if (!existsSync(join(addon, "lib/napi-v8/tfjs_binding.node"))) build(python, folder, addon);
  // One copy of tfjs, as an install beside kindlab would have.
  for (const name of ["tfjs", "tfjs-core", "tfjs-backend-cpu"]) {
    rmSync(join(folder, "node_modules/@tensorflow", name), { recursive: true, force: true });
    symlinkSync(resolve("node_modules/@tensorflow", name), join(folder, "node_modules/@tensorflow", name));
  }
  return folder;
}

function build(python, folder, addon) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  npm(["install", "--ignore-scripts", ...PACKAGES], folder);
  execFileSync(python, ["-m", "pip", "download", "--quiet", ...WHEEL], { cwd: folder, stdio: "pipe" });

  const wheel = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".whl")),
  );
  const filter = ({ name }) =>
    /^tensorflow\/(libtensorflow_(cc|framework)\.so\.2|include\/(tensorflow\/)?(c|core\/platform|tsl)\/.*\.h)$/.test(
      name,
    );
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(wheel), { filter }))) {
    const path = join(addon, "deps", name.replace(/^tensorflow\/(?=lib)/, "lib/").replace(/^tensorflow\//, ""));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  }
  rmSync(wheel);
  for (const [target, link] of Object.entries(LIBRARIES)) symlinkSync(target, join(addon, "deps/lib", link));
  const settings = [
    `--nodedir=${resolve(process.execPath, "../..")}`,
    "--module_name=tfjs_binding",
    `--module_path=${addon}/lib/napi-v8`,
    "--napi_build_version=8",
  ];
  execFileSync(
    process.execPath,
    [join(folder, "node_modules/node-gyp/bin/node-gyp.js"), "rebuild", "--jobs=2", ...settings],
    { cwd: addon, stdio: "pipe" },
  );
}
