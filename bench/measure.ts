import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";

export interface Measurement {
  readonly seconds: number;
  /** The sum of each process's own peak, which is no less than their joint peak. Known on Linux alone. */
  readonly megabytes: number | undefined;
  readonly stdout: string;
}

const POLL_MILLISECONDS = 50;

function processTree(pid: number): number[] {
  try {
    const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8"),
    );
    return [pid, ...lists.join(" ").split(" ").filter(Boolean).map(Number).flatMap(processTree)];
  } catch {
    return [pid];
  }
}

function peakKilobytes(pid: number): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

/** Runs a program from its start to its exit. */
export async function measure(
  program: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): Promise<Measurement> {
  const started = performance.now();
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const peaks = new Map<number, number>();
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].on("data", (chunk) => {
      output[name] += chunk;
    });
  }
  let pids = [] as number[];
  let polls = 0;
  const timer = setInterval(() => {
    // Listing a JVM's threads is costly enough to slow it, so the tree is looked at less often than its memory.
    if (polls++ % 10 === 0) pids = processTree(child.pid as number);
    for (const pid of pids) peaks.set(pid, Math.max(peaks.get(pid) ?? 0, peakKilobytes(pid)));
  }, POLL_MILLISECONDS);
  const [code] = await once(child, "close").finally(() => clearInterval(timer));
  if (code !== 0) throw new Error(`${[program, ...args].join(" ")} failed:\n${output.stderr.slice(-2000)}`);
  const kilobytes = [...peaks.values()].reduce((sum, peak) => sum + peak, 0);
  return {
    seconds: (performance.now() - started) / 1000,
    megabytes: kilobytes ? kilobytes / 1024 : undefined,
    stdout: output.stdout,
  };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Such as "4.2 (4.1–4.6)". */
export function withSpread(values: readonly number[], places = 1): string {
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map((it) =>
    it.toFixed(places),
  );
  return values.length > 1 ? `${middle} (${low}–${high})` : middle;
}

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((name, i) => Math.max(name.length, ...rows.map((row) => row[i].length)));
  for (const row of [header, widths.map((width) => "-".repeat(width)), ...rows]) {
    console.log(`| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`);
  }
  console.log();
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}
