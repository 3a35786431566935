import { createHmac, timingSafeEqual } from "node:crypto";
import type { ConnectionInfo } from "./connection.js";
import type { Message } from "./message.js";

/** What signs messages. An empty key turns signing off, as the protocol says. */
export type Signing = Pick<ConnectionInfo, "key" | "signature_scheme">;

const DELIMITER = Buffer.from("<IDS|MSG>");
/** The header, the parent's header, the metadata and the content. They follow the delimiter and the signature. */
const SIGNED_PARTS = 4;

/** A message as the frames of one ZeroMQ send. */
export function encode(message: Message<object>, signing: Signing): Uint8Array[] {
  const { identities, header, parent_header, metadata, content, buffers } = message;
  const parts = [header, parent_header, metadata, content].map((part) => Buffer.from(JSON.stringify(part)));
  return [...identities, DELIMITER, sign(parts, signing), ...parts, ...buffers];
}

/** The message in these frames, or `undefined` if they are malformed or wrongly signed and must be dropped. */
export function decode(frames: Buffer[], signing: Signing): Message | undefined {
  const delimiter = frames.findIndex((frame) => frame.equals(DELIMITER));
  if (delimiter < 0) return undefined;
  const [signature, ...rest] = frames.slice(delimiter + 1);
  const parts = rest.slice(0, SIGNED_PARTS);
  if (parts.length < SIGNED_PARTS || !isSigned(parts, signature, signing)) return undefined;

  const [header, parent_header, metadata, content] = parts.map(parseObject);
  if (typeof header?.msg_type !== "string" || !content) return undefined;
  return {
    identities: frames.slice(0, delimiter),
    header: header as unknown as Message["header"],
    parent_header: parent_header ?? {},
    metadata: metadata ?? {},
    content,
    buffers: rest.slice(SIGNED_PARTS),
  };
}

function sign(parts: Buffer[], { key, signature_scheme }: Signing): Buffer {
  if (!key) return Buffer.alloc(0);
  const hmac = createHmac(signature_scheme.replace(/^hmac-/, ""), key);
  for (const part of parts) hmac.update(part);
  return Buffer.from(hmac.digest("hex"));
}

function isSigned(parts: Buffer[], signature: Buffer, signing: Signing): boolean {
  if (!signing.key) return true;
  const expected = sign(parts, signing);
  return signature.length === expected.length && timingSafeEqual(signature, expected);
}

function parseObject(frame: Buffer): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(frame.toString());
    return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
