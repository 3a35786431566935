import type { Measurement } from "./measure.js";

/** A row of a table, by the headings of its columns. */
export type TableRow = Readonly<Record<string, string>>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** A figure's median and range over some rounds, such as "4.20 (4.13–4.61)". */
export function spreadOf<Round>(rounds: readonly Round[], figure: (round: Round) => number, places = 2): string {
  const values = rounds.map(figure);
  const middle = median(values).toFixed(places);
  if (values.length === 1) return middle;
  return `${middle} (${Math.min(...values).toFixed(places)}–${Math.max(...values).toFixed(places)})`;
}

/** The most megabytes that any of these runs took. */
export function peakOf(runs: readonly Measurement[]): string {
  const peak = Math.max(...runs.map(({ megabytes }) => megabytes ?? Number.NaN));
  return String(Math.round(peak));
}

/** Prints it as Markdown. */
export function printTable(rows: readonly TableRow[]): void {
  const headings = Object.keys(rows[0]);
  const widths = headings.map((heading) => Math.max(heading.length, ...rows.map((row) => row[heading].length)));
  const rule = widths.map((width) => "-".repeat(width));
  const body = rows.map((row) => headings.map((heading) => row[heading]));
  for (const cells of [headings, rule, ...body]) {
    console.log(`| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`);
  }
  console.log();
}
