import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKED_PACKAGES, tfjsFolder } from "../../kernel-lib/extensions/tensors/tfjs-packages.js";

/**
 * The file behind an import of tfjs, in the copy that `tensorflow()` gives. It serves when the user has installed none,
 * so ask only after the usual resolution has failed.
 */
export function packedEntry(specifier: string, field: "main" | "types" = "main"): string | undefined {
  if (!PACKED_PACKAGES.includes(specifier)) return undefined;
  const folder = tfjsFolder(specifier);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, manifest[field]);
}
