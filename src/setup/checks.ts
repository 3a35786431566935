import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { CATALOGUE } from "../../data/catalogue.js";
import { locate } from "../../data/locate.js";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { findKernelspec } from "../kernelspec/find-kernelspec.js";
import { kernelArgv } from "../kernelspec/kernel-argv.js";
import { KERNEL_NAME } from "../kernelspec/kernelspec.js";
import { KernelSession } from "../run/kernel-session.js";
import { within } from "../run/within.js";
import { findChromium, programsNamed } from "./find-program.js";
import { ADD_WIDGETS, drawsApps, findJupyterLab } from "./jupyter.js";
import { nodeFault } from "./node-version.js";
import { findPython } from "./python-environment.js";
import { writableCache } from "./writable-cache.js";

/** A note is something to know. A fault stops kindlab from working. */
export type Verdict = readonly [level: "ok" | "note" | "fault", message: string];

const REINSTALL = "Install kindlab again with this Node and on this machine, without --omit=optional.";
const CELL_SECONDS = 60;

function node(): Verdict {
  const fault = nodeFault();
  return fault ? ["fault", fault] : ["ok", process.version];
}

/** A real kernel runs a real query and draws a chart, which loads every native library. */
async function kernel(): Promise<Verdict> {
  const session = await KernelSession.launch({ argv: kernelArgv(), cwd: process.cwd(), env: {} });
  try {
    const { client, died } = await session.connect();
    const code =
      'import { SparkSession } from "kindlab"; void await SparkSession.builder.getOrCreate().range(3).plot.hist({ x: "id" }).toPNG();';
    const reply = await within(CELL_SECONDS * 1000, Promise.race([client.execute({ code }), died]));
    if (typeof reply === "object" && reply.status === "ok") return ["ok", "starts, runs a query and draws a chart"];
    const reason = typeof reply === "object" ? reply.evalue : (reply ?? "It gave no answer.");
    return ["fault", `${reason}\n${REINSTALL}`];
  } finally {
    await session.stop();
  }
}

function kernelspec(): Verdict {
  try {
    const { argv, folder } = findKernelspec(KERNEL_NAME);
    const [program, script] = argv;
    const hasNode = isAbsolute(program) ? existsSync(program) : programsNamed(program).length > 0;
    if (!hasNode) return ["fault", `${folder} points at a Node that is gone, ${program}. Run: kindlab install`];
    if (!existsSync(script)) {
      return ["fault", `${folder} points at a kindlab that is gone, ${script}. Run: kindlab install`];
    }
    return script === kernelArgv()[1]
      ? ["ok", folder]
      : ["note", `${folder} points at another copy of kindlab, ${script}. For this one, run: kindlab install`];
  } catch (error) {
    if (!(error instanceof KindlabError) || error.condition !== "KERNEL_NOT_FOUND") throw error;
    return [
      "note",
      "None is installed. `kindlab open` needs none; for a Jupyter that you start yourself, run: kindlab install",
    ];
  }
}

function jupyterLab(): Verdict {
  const lab = findJupyterLab();
  if (lab) {
    return drawsApps(lab.program)
      ? ["ok", `${lab.version}, ${lab.program}`]
      : ["note", `${lab.version}. ${ADD_WIDGETS}`];
  }
  if (findPython()) return ["note", "None is on the PATH, so `kindlab open` uses a private one."];
  return [
    "note",
    "There is neither JupyterLab nor Python 3.10 or later, which only `kindlab open` needs. Install Python from python.org.",
  ];
}

function pdf(): Verdict {
  const program = findChromium();
  if (!program) return ["note", "There is no Chromium, Chrome or Edge, which only -o report.pdf needs."];
  const isFound = existsSync(program) || programsNamed(program).length > 0;
  return isFound
    ? ["ok", program]
    : ["fault", `KINDLAB_CHROMIUM is ${program}, which does not exist. Correct it, or unset it.`];
}

function cache(): Verdict {
  try {
    return ["ok", writableCache("")];
  } catch (error) {
    return ["fault", (error as KindlabError).detail];
  }
}

function data(): Verdict {
  const given = process.env.KINDLAB_DATA;
  if (given && !existsSync(given)) {
    return ["fault", `KINDLAB_DATA is ${given}, which does not exist. Correct it, or unset it.`];
  }
  const missing = CATALOGUE.filter((set) => !locate(set)).map((set) => set.name);
  return missing.length
    ? ["note", `Stand-ins serve for ${missing.join(", ")}. For the real data, run: kindlab data fetch`]
    : ["ok", "all five are here"];
}

async function training(): Promise<Verdict> {
  const { chooseDevice, Device, findDevice } = await import("../../kernel-lib/extensions/tensors/devices.js");
  const faults: string[] = [];
  for (const name of ["tfjs-node-gpu", "webgpu", "tfjs-node"] as const) {
    const found = await findDevice(name);
    if (found instanceof Device && name !== "webgpu") break;
    if (!(found instanceof Device) && found.isFault) faults.push(`\n${name} ${found.reason}`);
  }
  const { name, isGpu } = await chooseDevice("auto", false);
  const summary = isGpu ? `Tensors train on ${name}.` : `Tensors train on ${name}, and no GPU is in use.`;
  return [faults.length ? "note" : "ok", summary + faults.join("")];
}

export const CHECKS: Record<string, () => Verdict | Promise<Verdict>> = {
  Node: node,
  Kernel: kernel,
  Kernelspec: kernelspec,
  JupyterLab: jupyterLab,
  PDF: pdf,
  Training: training,
  Cache: cache,
  "Data sets": data,
};
