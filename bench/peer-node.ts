import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../kernel-lib/runtime/cache-folder.js";

export function npm(args: readonly string[], cwd?: string): string {
  const { npm_execpath: script = "" } = process.env;
  const quietArgs = [...args, "--no-audit", "--no-fund"];
  // npm hands its settings down to scripts, and among them is the folder that it works in.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(config_(local_)?prefix|package_|lifecycle_)/.test(name)),
  );
  const options = { cwd, env, encoding: "utf8", stdio: "pipe" } as const;
  if (script.endsWith("npm-cli.js")) return execFileSync(process.execPath, [script, ...quietArgs], options);
  return execFileSync("npm", quietArgs, options);
}

/** The command of stock tslab's kernel, which is installed in kindlab's cache on first use. */
export function tslabCommand(): string[] {
  const folder = cacheFolder("tslab-1.0.22");
  const script = join(folder, "node_modules", "tslab", "bin", "tslab");
  if (!existsSync(script)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), "{}");
    npm(["install", "tslab@1.0.22"], folder);
  }
  return [process.execPath, script, "kernel", "--config-path", "{connection_file}"];
}
