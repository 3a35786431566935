import { homedir } from "node:os";
import { posix, win32 } from "node:path";

/** What decides where Jupyter keeps its data. */
export interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

const thisSystem = (): System => ({ platform: process.platform, env: process.env, home: homedir() });

/** The user's own Jupyter data folder, as `jupyter --data-dir` prints it. */
export function userDataDir({ platform, env, home }: System = thisSystem()): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (platform === "darwin") return posix.join(home, "Library", "Jupyter");
  if (platform !== "win32") return posix.join(env.XDG_DATA_HOME || posix.join(home, ".local", "share"), "jupyter");
  if (env.APPDATA) return win32.join(env.APPDATA, "jupyter");
  return win32.join(env.JUPYTER_CONFIG_DIR || win32.join(home, ".jupyter"), "data");
}

/** Every folder whose `kernels` folder Jupyter searches, the first to win first. */
export function dataDirs(system: System = thisSystem()): string[] {
  const { platform, env } = system;
  const { join, delimiter } = platform === "win32" ? win32 : posix;
  // Without Python to ask for its prefix, these variables are how an active environment shows.
  const environments = [env.VIRTUAL_ENV, env.CONDA_PREFIX].map((prefix) => prefix && join(prefix, "share", "jupyter"));
  const shared =
    platform === "win32"
      ? [env.PROGRAMDATA && join(env.PROGRAMDATA, "jupyter")]
      : ["/usr/local/share/jupyter", "/usr/share/jupyter"];
  const folders = [...(env.JUPYTER_PATH?.split(delimiter) ?? []), ...environments, userDataDir(system), ...shared];
  return [...new Set(folders.filter((folder): folder is string => Boolean(folder)))];
}
