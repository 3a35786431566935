import { invalidArgument, unsupported } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { host } from "../../host/index.js";

/** The absolute path for a relative one, one under `~`, or a `file:` URL. */
export function localPath(path: string): string {
  if (typeof path !== "string" || path === "") {
    const advice = (path as unknown) instanceof Promise ? " Put `await` before it." : "";
    throw invalidArgument(`A path is needed, not ${describeValue(path)}.${advice}`);
  }
  if (path.startsWith("file:")) return host.paths.resolve(host.paths.fromUrl(path));
  const scheme = /^([a-z][a-z\d+.-]+:\/\/|cluster:)/i.exec(path)?.[1];
  if (scheme) {
    throw unsupported(`A ${scheme} path here`, "Use a local file or folder, or run on a cluster with --remote.");
  }
  const isUnderHome = /^~[\\/]/.test(path);
  return host.paths.resolve(isUnderHome ? host.paths.join(host.paths.homeFolder(), path.slice(1)) : path);
}
