import { host } from "../../host/index.js";
import { scratchPath } from "../../runtime/scratch.js";
import { MAX_UPLOAD_BYTES } from "../limits.js";

const MAX_NAME_LENGTH = 255;

const unreachable = new FinalizationRegistry<string>((path) => host.files.remove(path));

/** A file that a visitor chose. */
export class UploadedFile {
  #path: string | undefined;

  /** @internal */
  constructor(
    /** Its name on the visitor's machine. Do not trust it as a path. */
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {}

  /** A private copy on disk, for `spark.read`. It lasts as long as this object. */
  get path(): string {
    if (!this.#path) {
      this.#path = scratchPath(this.name.replace(/[^\w.-]/g, "_").slice(-100));
      host.files.write(this.#path, this.bytes);
      unreachable.register(this, this.#path);
    }
    return this.#path;
  }

  /** Its content, as UTF-8. */
  text(): string {
    return new TextDecoder().decode(this.bytes);
  }
}

/** The same upload gives the same object in every run, so that `cache` knows it again. */
const decoded = new WeakMap<object, UploadedFile>();

/** Four characters of base64 hold three bytes. */
function decodedLength(base64: string): number {
  const padding = base64.slice(-2).match(/=+$/)?.[0].length ?? 0;
  return Math.floor(((base64.length - padding) * 3) / 4);
}

export function acceptUpload(sent: unknown, endings: readonly string[]): UploadedFile | null | undefined {
  if (sent === null) return null;
  const { name, base64 } = Object(sent);
  if (typeof name !== "string" || typeof base64 !== "string" || name.length > MAX_NAME_LENGTH) return undefined;
  if (decodedLength(base64) > MAX_UPLOAD_BYTES) return undefined;
  if (endings.length > 0 && !endings.some((ending) => name.toLowerCase().endsWith(ending))) return undefined;
  if (!decoded.has(sent as object)) {
    decoded.set(sent as object, new UploadedFile(name, host.bytes.fromText(base64, "base64")));
  }
  return decoded.get(sent as object);
}
