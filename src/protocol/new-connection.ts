import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { CHANNELS, type ConnectionInfo } from "./connection.js";

const LOOPBACK = "127.0.0.1";

/** A fresh key and five loopback ports that are free now. Another process can take one before the kernel does. */
export async function newConnection(): Promise<ConnectionInfo> {
  const servers = CHANNELS.map(() => createServer((socket) => socket.destroy()).listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const [shell_port, iopub_port, stdin_port, control_port, hb_port] = servers.map(
    (server) => (server.address() as AddressInfo).port,
  );
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  const ports = { shell_port, iopub_port, stdin_port, control_port, hb_port };
  return { transport: "tcp", ip: LOOPBACK, key: randomUUID(), signature_scheme: "hmac-sha256", ...ports };
}
