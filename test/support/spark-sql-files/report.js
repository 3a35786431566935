import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { VERDICTS } from "./verdicts.js";

const MAX_LINES = 40;

export function countsOf(results) {
  const counts = Object.fromEntries(Object.keys(VERDICTS).map((verdict) => [verdict, 0]));
  for (const { verdict } of results) counts[verdict]++;
  return counts;
}

/** Writes a text file for each verdict, and every result as a line of JSON. */
export function writeReports(results, folder) {
  mkdirSync(folder, { recursive: true });
  for (const [verdict, meaning] of Object.entries(VERDICTS)) {
    const entries = results.filter((result) => result.verdict === verdict).map(entryOf);
    writeFileSync(join(folder, `${verdict}.txt`), [`${meaning}: ${entries.length}\n`, ...entries].join("\n"));
  }
  writeFileSync(join(folder, "all.jsonl"), results.map((result) => `${JSON.stringify(result)}\n`).join(""));
}

function entryOf({ key, sql, schema, output, fails, ours }) {
  const expected = fails ? output.replace(/\s+/g, " ").replace(/"queryContext".*/, "") : `${schema}\n${output}`;
  return `=== ${key}\n${sql}\n--- Spark\n${shortened(expected)}\n--- kindlab\n${shortened(ours)}\n`;
}

function shortened(text) {
  const lines = text.split("\n");
  if (lines.length <= MAX_LINES) return text;
  return [...lines.slice(0, MAX_LINES), `… ${lines.length - MAX_LINES} more lines`].join("\n");
}
