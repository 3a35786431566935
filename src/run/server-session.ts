import { KernelAPI, KernelConnection, type KernelMessage, KernelSpecAPI, ServerConnection } from "@jupyterlab/services";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { withoutSecrets } from "../../kernel-lib/io/files/download.js";
import type { ExecuteReply, KernelInfoReply } from "../protocol/content.js";
import type { Message } from "../protocol/message.js";
import type { Executor, RunnableKernel, Session } from "./run-result.js";
import { within } from "./within.js";

const ANSWER_SECONDS = 10;
const START_SECONDS = 60;

/** A kernel on a Jupyter server or a JupyterHub, from its start to its shutdown. */
export class ServerSession implements Session {
  readonly #settings: ServerConnection.ISettings;
  readonly #address: string;
  #kernel: KernelConnection | undefined;
  #stopped: Promise<void> | undefined;

  /** `env` is set inside the kernel, since a server takes none with its request. */
  constructor(
    url: string,
    private readonly name: string,
    private readonly env: Record<string, string>,
  ) {
    this.#address = withoutSecrets(url).replace(/\/(lab|tree)(\/.*)?$/, "");
    const token = process.env.JUPYTER_TOKEN || process.env.JUPYTERHUB_API_TOKEN || "";
    const baseUrl = this.#address;
    this.#settings = ServerConnection.makeSettings({
      baseUrl,
      wsUrl: baseUrl.replace(/^http/, "ws"),
      token,
      appendToken: true,
    });
    // The library logs its connections, and with them the token.
    console.debug = console.warn = () => {};
  }

  async connect(): Promise<RunnableKernel> {
    const { kernelspecs } = await this.#ask(KernelSpecAPI.getSpecs(this.#settings), ANSWER_SECONDS);
    if (!kernelspecs[this.name]) {
      throw this.#failure(
        `it has no kernel "${this.name}", only ${Object.keys(kernelspecs).join(", ")}. Run \`kindlab install\` there.`,
      );
    }
    const model = await this.#ask(KernelAPI.startNew({ name: this.name }, this.#settings), START_SECONDS);
    const kernel = new KernelConnection({ model, serverSettings: this.#settings, handleComms: false });
    this.#kernel = kernel;
    const info = (await this.#ask(kernel.info, START_SECONDS)) as unknown as KernelInfoReply;

    const died = new Promise<string>((resolve) => {
      kernel.statusChanged.connect((_, status) => {
        if (/dead|restarting/.test(status)) resolve("the server says that it has stopped.");
      });
      // Output that was sent meanwhile may be lost, so the run cannot be trusted.
      kernel.connectionStatusChanged.connect((_, status) => {
        if (status !== "connected") resolve(`the connection to ${this.#address} was lost.`);
      });
    });
    const client: Executor = {
      async execute(request, onMessage) {
        const future = kernel.requestExecute({ ...request, allow_stdin: false }, false);
        future.onIOPub = (message: KernelMessage.IIOPubMessage) => onMessage?.(message as unknown as Message);
        // A request that is cancelled never settles, as with a local kernel: `died` tells why.
        const reply = await future.done.catch(() => new Promise<never>(() => {}));
        return reply.content as ExecuteReply;
      },
    };
    if (Object.keys(this.env).length > 0) {
      await client.execute({ code: `void Object.assign(process.env, ${JSON.stringify(this.env)})`, silent: true });
    }
    return { client, info, died };
  }

  stop(): Promise<void> {
    this.#stopped ??= this.#stop();
    return this.#stopped;
  }

  async #stop(): Promise<void> {
    const kernel = this.#kernel;
    if (!kernel) return;
    kernel.dispose();
    const shutdown = KernelAPI.shutdownKernel(kernel.id, this.#settings).catch(() => undefined);
    await within(ANSWER_SECONDS * 1000, shutdown);
  }

  async #ask<Answer>(request: Promise<Answer>, seconds: number): Promise<Answer> {
    const answer = await within(seconds * 1000, request).catch((error: Error) => {
      const status = error instanceof ServerConnection.ResponseError ? error.response.status : undefined;
      if (status === 401 || status === 403) {
        throw this.#failure("it refused the token. Put the right one in JUPYTER_TOKEN.");
      }
      if (status) throw this.#failure(`it answered ${status}. Is that the address of a Jupyter server?`);
      throw this.#failure("it cannot be reached. Is it running?");
    });
    if (answer === undefined) throw this.#failure(`it gave no answer in ${seconds} s.`);
    return answer;
  }

  #failure(reason: string): KindlabError {
    return new KindlabError("KERNEL_NOT_STARTED", `Cannot run on ${this.#address}: ${reason}`);
  }
}
