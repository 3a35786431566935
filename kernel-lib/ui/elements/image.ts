import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { describeValue } from "../../core/values/conform-value.js";
import { host } from "../../host/index.js";
import { fileError } from "../../io/files/file-error.js";
import { localPath } from "../../io/files/local-path.js";
import { type Html, html } from "../html.js";

const IMAGE_TYPES: readonly { signature: RegExp; type: string }[] = [
  { signature: /^\x89PNG/, type: "png" },
  { signature: /^\xff\xd8\xff/, type: "jpeg" },
  { signature: /^GIF8/, type: "gif" },
  { signature: /^RIFF.{4}WEBP/s, type: "webp" },
  { signature: /<svg[\s>]/, type: "svg+xml" },
];
/** An SVG's root element may come after a prologue and comments. */
const SIGNATURE_BYTES = 1000;

export function imageUrl(bytes: Uint8Array): string {
  const start = host.bytes.toText(bytes.subarray(0, SIGNATURE_BYTES), "latin1");
  const type = IMAGE_TYPES.find(({ signature }) => signature.test(start))?.type;
  if (!type) throw invalidArgument("An image must be a PNG, JPEG, GIF, WebP or SVG.");
  return `data:image/${type};base64,${host.bytes.toText(bytes, "base64")}`;
}

function readImage(source: string): Uint8Array {
  const path = localPath(source);
  try {
    return host.files.read(path);
  } catch (error) {
    throw fileError(error, "read", source);
  }
}

export function imageHtml(source: string | Uint8Array, caption: string | undefined): Html {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw invalidArgument(`An image is a path or bytes, not ${describeValue(source)}.`);
  }
  const bytes = typeof source === "string" ? readImage(source) : source;
  const figcaption = caption && html`<figcaption>${caption}</figcaption>`;
  return html`<figure class="kl-figure"><img src="${imageUrl(bytes)}" alt="${caption ?? ""}">${figcaption}</figure>`;
}
