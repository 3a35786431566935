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
/** Listing a JVM's threads is costly enough to slow it, so the tree is looked at less often than its memory. */
const POLLS_PER_LISTING = 10;

function processTree(pid: number): number[] {
  try {
    const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8"),
    );
    const children = lists.join(" ").split(" ").filter(Boolean).map(Number);
    return [pid, ...children.flatMap(processTree)];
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
  let pids: number[] = [];
  let polls = 0;
  const timer = setInterval(() => {
    if (polls % POLLS_PER_LISTING === 0) pids = processTree(child.pid as number);
    polls++;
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

/** Runs the text of an ES module in a new Node. */
export function measureScript(
  script: string,
  args: readonly string[] = [],
  env?: NodeJS.ProcessEnv,
): Promise<Measurement> {
  return measure(process.execPath, ["--input-type=module", "-e", script, ...args], env);
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Runs one round after another. */
export async function repeat<Round>(runs: number, runRound: () => Promise<Round>): Promise<Round[]> {
  const rounds: Round[] = [];
  for (let run = 0; run < runs; run++) rounds.push(await runRound());
  return rounds;
}
