import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import type { ConnectionInfo } from "../protocol/connection.js";
import type { KernelClient } from "../protocol/kernel-client.js";
import { newConnection } from "../protocol/new-connection.js";
import { KernelProcess, type Launch } from "./kernel-process.js";
import type { RunnableKernel, Session } from "./run-result.js";
import { within } from "./within.js";

const START_SECONDS = 60;
const START_ATTEMPTS = 3;
const SHUTDOWN_MILLISECONDS = 1000;

export interface ReadyKernel extends RunnableKernel {
  client: KernelClient;
}

/** A kernel on this machine, from its launch to its end. It starts up while the caller does other work. */
export class KernelSession implements Session {
  readonly #launch: Launch;
  #process!: KernelProcess;
  #connection!: ConnectionInfo;
  #client?: KernelClient;
  #isReady = false;
  #stopped?: Promise<void>;

  private constructor(launch: Launch) {
    this.#launch = launch;
  }

  static async launch(launch: Launch): Promise<KernelSession> {
    const session = new KernelSession(launch);
    await session.#spawn();
    return session;
  }

  /** Waits until the kernel answers. One that exits first is launched again: it may have lost a port, and not said so. */
  async connect(): Promise<ReadyKernel> {
    const { KernelClient } = await import("../protocol/kernel-client.js");
    for (let attempt = 1; !this.#stopped; attempt++) {
      const client = new KernelClient(this.#connection);
      this.#client = client;
      const answer = await within(START_SECONDS * 1000, Promise.race([client.ready(), this.#process.ended]));
      if (typeof answer === "object") {
        this.#isReady = true;
        return { client, info: answer, died: this.#process.ended.then((how) => this.#describeEnd(how)) };
      }
      if (attempt === START_ATTEMPTS || answer === undefined) {
        const how = answer ?? `gave no answer in ${START_SECONDS} s`;
        throw new KindlabError("KERNEL_NOT_STARTED", `The kernel did not start: ${this.#describeEnd(how)}`);
      }
      client.close();
      this.#process.kill();
      await this.#spawn();
    }
    this.#process.kill();
    throw new KindlabError("KERNEL_NOT_STARTED", "The kernel was stopped before it had started.");
  }

  /** Asks the kernel to leave, so that it can tidy up, and ends it if it does not. */
  stop(): Promise<void> {
    this.#stopped ??= this.#stop();
    return this.#stopped;
  }

  async #stop(): Promise<void> {
    if (this.#isReady) {
      this.#client?.request("shutdown_request", { restart: false }, { channel: "control" }).catch(() => {});
      await within(SHUTDOWN_MILLISECONDS, this.#process.ended);
    }
    this.#client?.close();
    this.#process.kill();
    await this.#process.ended;
  }

  async #spawn(): Promise<void> {
    this.#connection = await newConnection();
    this.#process = new KernelProcess(this.#launch, this.#connection);
  }

  #describeEnd(how: string): string {
    const { stderr } = this.#process;
    const hint = how.endsWith("SIGKILL") ? " The system does that when memory runs out." : "";
    return `it ${how}.${hint}${stderr && `\nIts last messages:\n${stderr}`}`;
  }
}
