import { host } from "../../host/index.js";

/** A seed for a call that was given none: any long. */
export function randomSeed(): bigint {
  const bytes = host.bytes.random(BigInt64Array.BYTES_PER_ELEMENT);
  return new DataView(bytes.buffer, bytes.byteOffset).getBigInt64(0);
}
