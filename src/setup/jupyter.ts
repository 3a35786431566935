import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { programsNamed } from "./find-program.js";
import { pythonWith } from "./python-environment.js";

/** anywidget brings the two extensions that draw an app under its cell. */
export const JUPYTER_PACKAGES = ["jupyterlab>=4.4,<5", "anywidget>=0.9,<0.12"];

/** Without these, JupyterLab asks the web for news and updates as it opens. */
export const QUIET_LAB = ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"];

/** The version of a program that runs, and otherwise `undefined`. */
function versionOf(program: string): string | undefined {
  const { status, stdout } = spawnSync(program, ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** The user's own JupyterLab, if they have one that runs. */
export function findJupyterLab(): { program: string; version: string } | undefined {
  for (const program of programsNamed("jupyter-lab")) {
    const version = versionOf(program);
    if (version) return { program, version };
  }
  return undefined;
}

export function drawsApps(jupyterLab: string): boolean {
  const { stdout, stderr } = spawnSync(join(dirname(jupyterLab), "jupyter-labextension"), ["list"], {
    encoding: "utf8",
  });
  return ["anywidget", "jupyterlab-manager"].every((name) => `${stdout}${stderr}`.includes(name));
}

export const ADD_WIDGETS =
  "Apps will show only their first state. To make them live, install anywidget beside JupyterLab: pip install anywidget";

/** The command of a JupyterLab in a private environment, which is made on first use. */
export async function privateJupyterLab(): Promise<string[]> {
  return [await pythonWith("jupyter", JUPYTER_PACKAGES), "-m", "jupyterlab"];
}
