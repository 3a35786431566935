// Loads the compiler. An ES import would first scan all 9 MB of it for the names of its exports, and compiling it anew
// is much of a kernel's start, so V8's code for it is kept on disk.
import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");
import type ts = require("typescript");

/** By then the first cells have run, so the functions that they needed are compiled and go into the cache too. */
const SAVE_AFTER_MILLISECONDS = 1500;

/** With `mayKeep`, it also writes the cache in `folder` if there is none that fits. */
function load(folder: string, mayKeep: boolean): typeof ts {
  const file = require.resolve("typescript");
  const { version } = require("typescript/package.json");
  const cacheFile = path.join(folder, `typescript-${version}-${process.version}-${process.arch}`);
  const cachedData = read(cacheFile);
  const source = `(function (module, require, __filename, __dirname) {${fs.readFileSync(file, "utf8")}\n})`;
  const script = new vm.Script(source, { filename: file, cachedData });
  if (mayKeep && (!cachedData || script.cachedDataRejected)) {
    setTimeout(() => save(script, cacheFile), SAVE_AFTER_MILLISECONDS).unref();
  }

  const loaded = { exports: {} };
  script.runInThisContext()(loaded, require, file, path.dirname(file));
  return loaded.exports as typeof ts;
}

function read(cacheFile: string): Buffer | undefined {
  try {
    return fs.readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

function save(script: vm.Script, cacheFile: string): void {
  const draft = `${cacheFile}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true, mode: 0o700 });
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cacheFile);
  } catch {
    // Without a cache the kernel only starts more slowly.
  }
}

export = load;
