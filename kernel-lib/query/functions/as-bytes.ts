import { host } from "../../host/index.js";

/** The bytes of a binary value, or of a string in UTF-8. */
export function asBytes(value: string | Uint8Array): Uint8Array {
  return typeof value === "string" ? host.bytes.fromText(value) : value;
}
