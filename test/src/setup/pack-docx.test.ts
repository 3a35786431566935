import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../support/notebooks.ts";

test("the exporter runs on the packed bundles alone, after one build or two", () => {
  const exporter = "src/export/docx/a.js";
  const dist = folderWith({
    "package.json": '{ "type": "module" }',
    [exporter]:
      'import { Packer } from "docx";\nimport * as html from "docx/html";\nconsole.log(typeof Packer, typeof html);',
  });
  for (let build = 0; build < 2; build++) execFileSync(process.execPath, ["dist/src/setup/pack-docx.js", dist]);
  expect(execFileSync(process.execPath, [join(dist, exporter)], { encoding: "utf8" })).toBe("function object\n");
  expect(existsSync(join(dist, "packed/docx/LICENSE"))).toBe(true);
});
