import { expect, test } from "vitest";
import { expandCommands } from "#dist/src/kernel/compiler/prepare/command-lines.js";

const expand = (source) => expandCommands(source, (name) => ["df", "ready", "go", "cat", "n"].includes(name));

test.each([
  "!ls",
  "! ls -l | wc",
  "!df -h",
  "!cat sales.csv",
  "!cat /etc/hosts",
  "!cat {n}",
  "!./run.sh",
  "!/bin/ls",
  "!(cd data && ls)",
  "![ -f a ] && echo yes",
  "!A=1 env",
  '!python -c "print(1)"',
  "!for f in *; do echo $f; done",
  "const a = 1\n!ls",
  "for (const a of [1]) {\n  !echo it's\n}",
  "%%time\n!ls \\\n  -l",
])("%j has a command, and keeps its lines", (source) => {
  expect(expand(source)).toContain("$kindlab.shell(");
  expect(expand(source).split("\n")).toHaveLength(source.split("\n").length);
});

test.each([
  "!ready",
  "!!ready",
  "!ready && go()",
  "!ready - n",
  "!(await df.isEmpty())",
  "!await go()",
  "!Array.isArray(n)",
  "!/^a/.test(cat)",
  "!redy && go()",
  "!dff.isEmpty()",
  "const ls = true;\n!ls",
  "[1].forEach((ls) => {\n!ls || go();\n})",
  "const both = ready &&\n  !unknown",
  "go(\n!unknown\n)",
  "const text = `\n!ls\n%who\n`",
  "/*\n!ls\n*/",
])("%j has none, even in a cell that the checker refuses", (source) => {
  expect(expand(source)).toBe(source);
});
