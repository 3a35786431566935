import { tmpdir } from "node:os";
import { kernelArgv } from "../src/kernelspec/kernel-argv.js";
import { KernelSession } from "../src/run/kernel-session.js";
import { median, printTable, withSpread } from "./measure.js";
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
  const sides: Record<string, [argv: string[], declaration: string]> = {
    kindlab: [kernelArgv(), "const base = 1;"],
    tslab: [tslabCommand(), "const base = 1;"],
    ipykernel: [[await peerPython(), "-m", "ipykernel_launcher", "-f", "{connection_file}"], "base = 1"],
  };
  const timings = new Map<string, Timing[]>(Object.keys(sides).map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const [name, [argv, declaration]] of Object.entries(sides))
      timings.get(name)?.push(await time(argv, declaration));
  }
  const ours = timings.get("kindlab") as Timing[];
  const rows = [...timings].map(([name, all]) => [
    name,
    ...(["startSeconds", "cellMilliseconds"] as const).flatMap((figure) => [
      withSpread(
        all.map((it) => it[figure]),
        2,
      ),
      withSpread(
        all.map((it, i) => ours[i][figure] / it[figure]),
        2,
      ),
    ]),
  ]);
  printTable(["Kernel", "Start to first result, s", "kindlab's share", "Warm cell, ms", "kindlab's share"], rows);
};
