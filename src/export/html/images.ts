import { readFileSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { MimeBundle } from "../../../kernel-lib/runtime/display/mime.js";

const IMAGE_TYPES: Record<string, string> = {
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
};

const MAX_IMAGE_BYTES = 32 * 2 ** 20;

/** The best image in a bundle, as a data: URL. An SVG shown that way can neither run a script nor load anything. */
export function bundleImage(bundle: MimeBundle): { type: string; url: string } | undefined {
  const type = Object.values(IMAGE_TYPES).find((it) => typeof bundle[it] === "string");
  if (!type) return undefined;
  const data = String(bundle[type]);
  // An output holds an SVG as text, and an attachment may hold it in base64.
  return { type, url: dataUrl(type, Buffer.from(data, data.includes("<") ? "utf8" : "base64")) };
}

/** The data: URL for an image's address, if it names an attachment or an image file. */
export function inlineImage(
  address: string,
  folder: string,
  attachments: Record<string, MimeBundle>,
): string | undefined {
  if (/^data:image\//i.test(address)) return address;
  try {
    if (address.startsWith("attachment:")) {
      const name = address.slice("attachment:".length);
      return bundleImage(attachments[name] ?? attachments[decodeURIComponent(name)] ?? {})?.url;
    }
    const name = decodeURIComponent(address.replace(/[?#].*/, ""));
    // On Windows, opening //host/share would reach the network.
    if (/^([a-z][\w+.-]+:|[\\/]{2})/i.test(name)) return undefined;
    const path = resolve(folder, name);
    const type = IMAGE_TYPES[extname(path).toLowerCase()];
    const stats = statSync(path);
    return type && stats.isFile() && stats.size <= MAX_IMAGE_BYTES ? dataUrl(type, readFileSync(path)) : undefined;
  } catch {
    // The report says that the image is missing.
    return undefined;
  }
}

function dataUrl(type: string, bytes: Buffer): string {
  return `data:${type};base64,${bytes.toString("base64")}`;
}
