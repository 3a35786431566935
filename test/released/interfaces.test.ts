import { readdirSync, readFileSync } from "node:fs";
import { parse } from "node:path";
import { expect, test } from "vitest";
import { publicApi } from "./public-api.ts";

async function commandLine() {
  const lines = [];
  for (const { name } of readdirSync("src/cli/commands").map(parse)) {
    const { command } = await import(`../../dist/src/cli/commands/${name}.js`);
    lines.push(`${name}: ${command.usage}`);
    for (const [flag, { short, value = "", multiple }] of Object.entries(command.flags))
      for (const spelling of [`--${flag}`, ...(short ? [`-${short}`] : [])])
        lines.push(`${name} ${spelling}: ${value || "a switch"}${multiple ? ", many times" : ""}`);
  }
  return lines.sort();
}

const namesIn = (lines) => lines.map((line) => line.split(": ")[0]);

test.each([
  ["api.txt", publicApi],
  ["command-line.txt", commandLine],
])("%s has lost no name, and shows every change", async (file, list) => {
  const lines = await list();
  const released = namesIn(
    readFileSync(new URL(file, import.meta.url), "utf8")
      .trim()
      .split("\n"),
  );
  const present = new Set(namesIn(lines));
  // This comes first, so that updating the snapshot cannot hide a loss.
  expect(released.filter((name) => !present.has(name))).toEqual([]);
  // The compiler writes an inferred union in the order in which it met its members, which a partial build changes.
  const text = lines.join("\n").replace(/"[^"\n]*"( \| "[^"\n]*")+/g, (union) => union.split(" | ").sort().join(" | "));
  await expect(`${text}\n`).toMatchFileSnapshot(file);
});
