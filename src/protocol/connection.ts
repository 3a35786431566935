import { readFileSync } from "node:fs";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";

export const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"] as const;

export type Channel = (typeof CHANNELS)[number];

/** A connection file: where a kernel listens, and the key that signs its messages. */
export interface ConnectionInfo extends Record<`${Channel}_port`, number> {
  transport: "tcp" | "ipc";
  ip: string;
  key: string;
  signature_scheme: string;
}

/** The ZeroMQ address of one channel. */
export function channelAddress(connection: ConnectionInfo, channel: Channel): string {
  const { transport, ip } = connection;
  const port = connection[`${channel}_port`];
  return transport === "ipc" ? `ipc://${ip}-${port}` : `${transport}://${ip}:${port}`;
}

export function readConnectionFile(path: string): ConnectionInfo {
  const refuse = (reason: string): KindlabError =>
    new KindlabError("INVALID_CONNECTION_FILE", `Cannot use the connection file ${path}: ${reason}`);
  let fields: Partial<ConnectionInfo> | null;
  try {
    fields = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    // A parser's message quotes the text, which holds the key.
    throw refuse(error instanceof SyntaxError ? "it is not JSON." : (error as Error).message);
  }
  const missing = CHANNELS.find((channel) => !Number.isInteger(fields?.[`${channel}_port`]));
  if (missing) throw refuse(`it has no ${missing}_port.`);
  if (typeof fields?.key !== "string") throw refuse("it has no key.");
  return { transport: "tcp", ip: "127.0.0.1", signature_scheme: "hmac-sha256", ...fields } as ConnectionInfo;
}
