import { tmpdir } from "node:os";
import { kernelArgv } from "../src/kernelspec/kernel-argv.js";
import { KernelSession } from "../src/run/kernel-session.js";
import { median, printTable, spreadOf } from "./figures.js";
import { repeat } from "./measure.js";
import { tslabCommand } from "./peer-node.js";
import { peerPython } from "./peer-python.js";
import type { Suite } from "./suite.js";

const WARM_UP_CELLS = 20;
const TIMED_CELLS = 100;

interface Timing {
  startSeconds: number;
  cellMilliseconds: number;
}

/** Each cell is new text that reads an earlier cell's variable, so that no kernel can answer from a cache. */
async function time(argv: string[], declaration: string): Promise<Timing> {
  const launched = performance.now();
  const session = await KernelSession.launch({ argv, cwd: tmpdir(), env: {} });
  try {
    const { client } = await session.connect();
    const run = async (code: string): Promise<number> => {
      const started = performance.now();
      const { status, evalue } = await client.execute({ code });
      if (status !== "ok") throw new Error(`${argv.join(" ")} failed on ${code}: ${evalue}`);
      return performance.now() - started;
    };
    await run(`${declaration}\nbase + 1`);
    const startSeconds = (performance.now() - launched) / 1000;
    const cells: number[] = [];
    for (let i = 0; i < WARM_UP_CELLS + TIMED_CELLS; i++) cells.push(await run(`base + ${i}`));
    return { startSeconds, cellMilliseconds: median(cells.slice(WARM_UP_CELLS)) };
  } finally {
    await session.stop();
  }
}

/** Three kernels, driven over ZeroMQ by one client. */
export const kernels: Suite = async ({ runs, isWanted }) => {
  if (!isWanted("kernels")) return;
  const tslab = tslabCommand();
  const ipykernel = [await peerPython(), "-m", "ipykernel_launcher", "-f", "{connection_file}"];
  const rounds = await repeat(runs, async () => ({
    kindlab: await time(kernelArgv(), "const base = 1;"),
    tslab: await time(tslab, "const base = 1;"),
    ipykernel: await time(ipykernel, "base = 1"),
  }));
  const rows = (["kindlab", "tslab", "ipykernel"] as const).map((name) => ({
    Kernel: name,
    "Start to first result, s": spreadOf(rounds, (round) => round[name].startSeconds),
    "kindlab's share of it": spreadOf(rounds, (round) => round.kindlab.startSeconds / round[name].startSeconds),
    "Warm cell, ms": spreadOf(rounds, (round) => round[name].cellMilliseconds),
    "kindlab's share": spreadOf(rounds, (round) => round.kindlab.cellMilliseconds / round[name].cellMilliseconds),
  }));
  printTable(rows);
};
