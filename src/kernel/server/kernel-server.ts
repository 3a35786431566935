import type { ExecuteRequest } from "../../protocol/content.js";
import type { Request } from "./channels.js";
import { ExecutionQueue, errorContent, type Services } from "./execution-queue.js";
import { QUERIES } from "./queries.js";

/** How long a main thread that is stuck in native code may delay the end. */
const EXIT_MILLISECONDS = 2000;

/** Answers a front end's requests. */
export class KernelServer {
  readonly #services: Services;
  readonly #executions: ExecutionQueue;

  constructor(services: Services) {
    this.#services = services;
    this.#executions = new ExecutionQueue(services);
  }

  async handle(request: Request): Promise<void> {
    const { channels } = this.#services;
    const type = request.header.msg_type;
    if (type === "execute_request" && typeof request.content.code === "string") {
      return this.#executions.add(request as Request<unknown> as Request<ExecuteRequest>);
    }
    if (request.channel === "stdin") return this.#services.prompts.answer(request);
    channels.publishStatus("busy", request);
    if (type.startsWith("comm_")) this.#services.comms.receive(request);
    if (type.endsWith("_request")) {
      const reply = await this.#answer(request).catch((error: Error) => ({
        status: "error",
        ...errorContent("KernelError", error.message),
      }));
      channels.reply(request, { status: "ok", ...reply });
    }
    channels.publishStatus("idle", request);
    // Front ends show the last status that they heard, whichever request it was for.
    const { running } = this.#executions;
    if (running && type !== "interrupt_request") channels.publishStatus("busy", running);
    if (type === "shutdown_request") await this.shutDown();
  }

  async shutDown(): Promise<void> {
    const { channels, output, runner } = this.#services;
    setTimeout(() => process.kill(process.pid, "SIGKILL"), EXIT_MILLISECONDS);
    output.flush();
    await channels.close();
    await this.#executions.interrupt();
    runner.tell("exit");
  }

  async #answer({ header: { msg_type }, content }: Request): Promise<object> {
    if (msg_type === "shutdown_request") return { restart: content.restart === true };
    if (msg_type === "execute_request") throw new Error("An execute_request needs its code, as a string.");
    if (msg_type === "interrupt_request") {
      void this.#executions.interrupt();
      return {};
    }
    const query = QUERIES.get(msg_type);
    if (!query) throw new Error(`${msg_type} is not supported.`);
    return query(content, { ...this.#services, history: this.#executions.history, tables: this.#executions.tables });
  }
}
