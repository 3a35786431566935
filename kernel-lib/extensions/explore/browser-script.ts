import { host } from "../../host/index.js";

const IMPORT = /^import .* from "(\..*)";$/gm;

/**
 * A built module of a `browser` folder, joined with those that it imports, since a widget can load only one file. Their
 * top-level names must all differ.
 */
export function browserScript(module: URL, included = new Set<string>()): string {
  if (included.has(module.href)) return "";
  included.add(module.href);
  const source = host.files.readText(host.paths.fromUrl(module));
  return source.replace(IMPORT, (_, path: string) => browserScript(new URL(path, module), included));
}
