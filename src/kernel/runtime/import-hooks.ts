import { existsSync, statSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveFnOutput, ResolveHook } from "node:module";
import { dirname, isAbsolute, resolve as resolvePath } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import type { CellCompiler } from "../compiler/cell-compiler.js";
import { isUserFile, ownEntry } from "../own-package.js";
import { packedEntry } from "../packed-entry.js";
import { Remote } from "../rpc.js";
import { FileVersions } from "./file-versions.js";

export interface HookData {
  /** Marks a specifier that a cell wrote. */
  prefix: string;
  cellUrl: string;
  compiler: MessagePort;
}

const versions = new FileVersions();
let settings: HookData;
let compiler: Remote<CellCompiler>;

export const initialize: InitializeHook<HookData> = (data) => {
  settings = data;
  compiler = new Remote(data.compiler);
};

export const resolve: ResolveHook = async (written, context, nextResolve) => {
  const isFromCell = written.startsWith(settings.prefix);
  const specifier = isFromCell ? decodeURIComponent(written.slice(settings.prefix.length)) : written;
  const parentURL = isFromCell ? settings.cellUrl : context.parentURL;
  const importer = userPath(parentURL);
  if (isFromCell) versions.refresh();

  const found = ownEntry(specifier) ?? (importer && findFile(specifier, importer));
  let resolved: ResolveFnOutput;
  try {
    resolved = await nextResolve(found ? pathToFileURL(found).href : specifier, { ...context, parentURL });
  } catch (error) {
    const packed = packedEntry(specifier);
    if (!packed) throw error;
    resolved = await nextResolve(pathToFileURL(packed).href, { ...context, parentURL });
  }
  const url = new URL(resolved.url);
  const path = userPath(resolved.url);
  const version = path && versions.track(path, importer);
  if (version) url.searchParams.set("version", String(version));
  const importAttributes = url.pathname.endsWith(".json") ? { type: "json" } : context.importAttributes;
  return { ...resolved, url: version ? url.href : resolved.url, importAttributes };
};

export const load: LoadHook = async (url, context, nextLoad) => {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (path.endsWith(".cts")) return { format: "commonjs", shortCircuit: true };
  if (!/\.m?ts$/.test(path)) return nextLoad(url, context);
  return { format: "module", source: await compiler.call("transpileFile", path, "module"), shortCircuit: true };
};

function userPath(url: string | undefined): string | undefined {
  const path = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return path && isUserFile(path) ? path : undefined;
}

/** The file that the checker takes a path to mean: the extension may be missing, or be .js for a .ts file. */
function findFile(specifier: string, importer: string): string | undefined {
  if (!/^\.\.?(\/|$)/.test(specifier) && !isAbsolute(specifier)) return undefined;
  const path = resolvePath(dirname(importer), specifier);
  const endings = [".ts", ".js", "/index.ts", "/index.js"];
  const candidates = [path.replace(/\.([cm]?)js$/, ".$1ts"), path, ...endings.map((ending) => path + ending)];
  return candidates.find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
}
