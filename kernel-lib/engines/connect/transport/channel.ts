import { existsSync, readFileSync } from "node:fs";
import {
  type ChannelCredentials,
  Client,
  type ClientReadableStream,
  connectivityState,
  credentials,
  Metadata,
} from "@grpc/grpc-js";
import type { Address } from "../address.js";
import type { Answer, Message } from "../message.js";
import { methodNamed } from "./protocol.js";

const CONNECT_TIMEOUT_MS = 5000;

/** A gRPC connection to a Connect server. Its calls fail with gRPC's own errors. */
export class Channel {
  readonly #client: Client;
  readonly #headers = new Metadata();

  constructor({ target, usesTls, isLoopback, token, headers }: Address) {
    const security: ChannelCredentials = usesTls ? credentials.createSsl(trustedRoots()) : credentials.createInsecure();
    this.#client = new Client(`dns:${target}`, security, {
      "grpc.max_receive_message_length": -1,
      "grpc.max_send_message_length": -1,
      "grpc.initial_reconnect_backoff_ms": 200,
      "grpc.max_reconnect_backoff_ms": 1000,
      "grpc.enable_http_proxy": isLoopback ? 0 : 1,
      "grpc.use_local_subchannel_pool": 1,
      "grpc-node.max_session_memory": Number.MAX_SAFE_INTEGER,
      "grpc-node.flow_control_window": 4 * 2 ** 20,
    });
    for (const [name, value] of Object.entries(headers)) this.#headers.set(name, value);
    if (token) this.#headers.set("authorization", `Bearer ${token}`);
  }

  /** Whether the server answered in time, even with a refusal. A firewall that drops packets would keep a call waiting. */
  async isReachable(): Promise<boolean> {
    const channel = this.#client.getChannel();
    const deadline = Date.now() + CONNECT_TIMEOUT_MS;
    for (;;) {
      const state = channel.getConnectivityState(true);
      if (state !== connectivityState.IDLE && state !== connectivityState.CONNECTING) return true;
      const timeoutError = await new Promise((resolve) => channel.watchConnectivityState(state, deadline, resolve));
      if (timeoutError) return false;
    }
  }

  ask(name: string, request: Message, timeout = Number.POSITIVE_INFINITY): Promise<Answer> {
    const { path, encode, decode } = methodNamed(name);
    const bytes = encode(request);
    const options = { deadline: Date.now() + timeout };
    return new Promise((resolve, reject) => {
      this.#client.makeUnaryRequest(path, alreadyEncoded, decode, bytes, this.#headers, options, (error, answer) =>
        error ? reject(error) : resolve(answer),
      );
    });
  }

  listen(name: string, request: Message, timeout: number): ClientReadableStream<Answer> {
    const { path, encode, decode } = methodNamed(name);
    const options = { deadline: Date.now() + timeout };
    return this.#client.makeServerStreamRequest(path, alreadyEncoded, decode, encode(request), this.#headers, options);
  }

  send(name: string, requests: readonly Message[]): Promise<Answer> {
    const { path, encode, decode } = methodNamed(name);
    return new Promise((resolve, reject) => {
      const call = this.#client.makeClientStreamRequest(path, alreadyEncoded, decode, this.#headers, (error, answer) =>
        error ? reject(error) : resolve(answer),
      );
      for (const request of requests) call.write(encode(request));
      call.end();
    });
  }

  close(): void {
    this.#client.close();
  }
}

/** gRPC would drop the authorities of NODE_EXTRA_CA_CERTS when its own variable names others, so both are given. */
function trustedRoots(): Buffer | null {
  const files = [process.env.NODE_EXTRA_CA_CERTS, process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH];
  return files.every((file) => file && existsSync(file))
    ? Buffer.from(files.map((file) => readFileSync(file as string, "utf8")).join("\n"))
    : null;
}

/** Requests are encoded before gRPC sees them, since it would report a fault in one as the server's. */
const alreadyEncoded = (bytes: Buffer): Buffer => bytes;
