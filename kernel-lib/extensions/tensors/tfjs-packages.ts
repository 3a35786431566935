import { host } from "../../host/index.js";

export const TFJS_VERSION = "4.22.0";

/**
 * The packages of which the build packs Node's bundle and the types alone: 8 MB in place of 240. The engine itself,
 * tfjs-core, is an ordinary dependency, so that every back end that the user installs shares it.
 */
export const PACKED_PACKAGES: readonly string[] = [
  "@tensorflow/tfjs",
  "@tensorflow/tfjs-backend-webgl",
  "@tensorflow/tfjs-converter",
  "@tensorflow/tfjs-data",
  "@tensorflow/tfjs-layers",
];

/** It holds each of `PACKED_PACKAGES` under its name, as node_modules would. */
export function packedFolder(): string {
  return host.paths.fromUrl(new URL("../../../packed", import.meta.url));
}

/**
 * The folder of one of `PACKED_PACKAGES`. An installed tfjs comes first: tfjs-node and danfo load that one, and two copies
 * of tfjs-layers would each refuse the other's layers.
 */
export function tfjsFolder(name: string): string {
  return host.paths.join(folderOfInstalledTfjs() ?? packedFolder(), name);
}

/** The node_modules that has tfjs, if kindlab can see one of its own version. */
function folderOfInstalledTfjs(): string | undefined {
  let manifest: string;
  try {
    manifest = host.packages.resolve("@tensorflow/tfjs/package.json");
  } catch {
    return undefined;
  }
  const { version } = host.packages.load(manifest) as { version: string };
  return version === TFJS_VERSION ? host.paths.resolve(manifest, "../../..") : undefined;
}
