import { createHmac, timingSafeEqual } from "node:crypto";
import type { ConnectionInfo } from "./connection.js";
import type { Message } from "./message.js";

/** What signs messages. An empty key turns signing off, as the protocol says. */
export type Signing = Pick<ConnectionInfo, "key" | "signature_scheme">;

const DELIMITER = Buffer.from("<IDS|MSG>");

/** A message as the frames of one ZeroMQ send. */
export function encode(message: Message<object>, signing: Signing): Uint8Array[] {
  const { identities, header, parent_header, metadata, content, buffers } = message;
  const parts = [header, parent_header, metadata, content].map((part) => Buffer.from(JSON.stringify(part)));
  return [...identities, DELIMITER, sign(parts, signing), ...parts, ...buffers];
}

/** The message in these frames, or `undefined` if they are malformed or wrongly signed and must be dropped. */
export function decode(frames: Buffer[], signing: Signing): Message | undefined {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  if (start < 0 || frames.length < start + 6) return undefined;
  const parts = frames.slice(start + 2, start + 6);
  if (!isSigned(parts, frames[start + 1], signing)) return undefined;

  const [header, parent_header, metadata, content] = parts.map(parseObject);
  if (typeof header?.msg_type !== "string" || !content) return undefined;
  return {
    identities: frames.slice(0, start),
    header: header as unknown as Message["header"],
    parent_header: parent_header ?? {},
    metadata: metadata ?? {},
    content,
    buffers: frames.slice(start + 6),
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
