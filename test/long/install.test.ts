import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { REPORTS } from "#dist/bench/agreement.js";
import { expectToRunReport, fromTarball, install, root, run } from "../support/installed.ts";

test("a git URL installs into an empty folder, and runs a report there", () => {
  // A repository of the files as they are now, so that changes are tested before they are committed.
  const repository = join(root, "repository");
  const files = execFileSync("git", ["ls-files", "-coz", "--exclude-standard"], { encoding: "utf8" }).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    [...identity, "commit", "-qm", "All"],
  ])
    execFileSync("git", args, { cwd: repository });
  install(`git+${pathToFileURL(repository)}`, join(root, "from git"));
  expectToRunReport(join(root, "from git"));
});

test.each(REPORTS)("stock tslab runs %s, with its tables and charts", (name) => {
  cpSync(join(fromTarball, `node_modules/kindlab/notebooks/${name}.ipynb`), join(fromTarball, "report.ipynb"));
  run(fromTarball, "report.ipynb", "--kernel", "tslab", "-o", "out.html");
  expect(readFileSync(join(fromTarball, "out.html"), "utf8")).toMatch(/class="kindlab-table.*<figure/s);
});
