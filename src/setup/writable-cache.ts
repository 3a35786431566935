import { accessSync, constants, mkdirSync } from "node:fs";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { cacheFolder } from "../../kernel-lib/runtime/cache-folder.js";

/** A folder of kindlab's cache, made if need be. Throws, with the way out, if it cannot be written. */
export function writableCache(name: string): string {
  const folder = cacheFolder(name);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch (cause) {
    const detail = `${folder} cannot be written. Set KINDLAB_CACHE to a folder that can.`;
    throw new KindlabError("CACHE_NOT_WRITABLE", detail, { cause });
  }
}
