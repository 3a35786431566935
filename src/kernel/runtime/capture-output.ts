import { StringDecoder } from "node:string_decoder";
import { setFrontEnd } from "../../../kernel-lib/runtime/display/front-end.js";
import type { MimeBundle } from "../../../kernel-lib/runtime/display/mime.js";
import type { Remote } from "../rpc.js";
import type { OutputService } from "../server/thread.js";
import type { CellRunner } from "./cell-runner.js";

/** A bundle as JSON. This is done on the cell's thread, so that what JSON cannot hold fails in the cell. */
export function bundleToJson(content: { data: MimeBundle; [field: string]: unknown }): string {
  return JSON.stringify({ metadata: {}, ...content });
}

/** Sends the library's displays and all that is printed down one channel, which keeps them in order. */
export function captureOutput(output: Remote<OutputService>, runner: CellRunner): void {
  setFrontEnd({
    isNotebook: true,
    canUpdate: true,
    emit(data, { id, update, metadata = {} } = {}) {
      const content = bundleToJson({ data, metadata, transient: id ? { display_id: id } : {} });
      output.tell("display", update && id ? "update_display_data" : "display_data", content);
    },
    isRunningCell: () => runner.isRunning,
    holdCell: (work) => runner.hold(work),
    cellRun: () => runner.runs,
    clear: (wait) => output.tell("publish", "clear_output", { wait }),
    input: (prompt, password) => output.call("input", prompt, password),
    openComm: (options) => runner.comms.open(options),
    isAttended: () => runner.comms.isAttended,
    isBusy: () => runner.isRunning || runner.comms.expectsCell,
    codeOf: (value) => runner.codeOf(value),
  });

  for (const name of ["stdout", "stderr"] as const) {
    const decoder = new StringDecoder();
    // Each write leaves this thread at once: a buffer here would sit unsent through a long computation.
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const encoding = rest.find((argument) => typeof argument === "string") as BufferEncoding | undefined;
      const data = typeof chunk === "string" && encoding ? Buffer.from(chunk, encoding) : chunk;
      output.tell("write", name, decoder.write(data as Buffer));
      const callback = rest.find((argument) => typeof argument === "function");
      if (callback) process.nextTick(callback, null);
      return true;
    };
    // The terminal that started Jupyter is not where the text goes.
    process[name].isTTY = false;
  }
}
