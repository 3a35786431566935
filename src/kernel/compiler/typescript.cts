// TypeScript itself. On the compiler's thread it comes from V8's code cache, by way of `require`'s own cache.
import threads = require("node:worker_threads");
import load = require("./load-typescript.cjs");

const codeCache: string | undefined = threads.workerData?.codeCache;
if (codeCache) {
  require.cache[require.resolve("typescript")] = { exports: load(codeCache, true), loaded: true } as NodeJS.Module;
}

import compiler = require("typescript");

export = compiler;
