// Installs and builds a clone, so that `npm start` and `npm test` need nothing first. It is JavaScript because it runs
// before there is a compiler.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";

const SOURCES = ["kernel-lib", "src", "data", "bench"];
const INSTALLED = join("node_modules", ".package-lock.json");
const BUILT = join("dist", ".tsbuildinfo");

/** @type {(path: string) => number} */
const changed = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

/** @type {(doing: string, ...args: string[]) => void} */
function npm(doing, ...args) {
  console.error(doing);
  const { npm_execpath: script = "" } = process.env;
  const { status } = /npm-cli\.js$/.test(script)
    ? spawnSync(process.execPath, [script, ...args], { stdio: "inherit" })
    : spawnSync(["npm", ...args].join(" "), { stdio: "inherit", shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

// An installed package has no sources, and is built already.
if (existsSync("tsconfig.json")) {
  if (changed(INSTALLED) < changed("package-lock.json") || !existsSync(join("node_modules", "vitest"))) {
    npm(
      "Installing kindlab's dependencies…",
      "ci",
      "--include=dev",
      "--ignore-scripts",
      "--no-audit",
      "--no-fund",
      "--loglevel=error",
    );
  }
  const files = SOURCES.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  // A deleted file shows in the date of its folder.
  if ([...SOURCES, ...files, "tsconfig.json", INSTALLED].some((path) => changed(path) > changed(BUILT))) {
    npm("Building kindlab…", "run", "--silent", "build");
    utimesSync(BUILT, new Date(), new Date());
  }
}
