import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { ConnectionInfo } from "../../protocol/connection.js";
import { closeAtExit } from "../close-before-exit.js";
import { Remote, serve } from "../rpc.js";
import type { CellRunner } from "../runtime/cell-runner.js";
import { CellOutput } from "./cell-output.js";
import { Channels } from "./channels.js";
import { Comms } from "./comms.js";
import { KernelServer } from "./kernel-server.js";
import { Prompts } from "./prompts.js";
import { watchMemory } from "./watch-memory.js";
import { watchParent } from "./watch-parent.js";

export interface ServerThreadData {
  connection: ConnectionInfo;
  compiler: MessagePort;
  runner: MessagePort;
  output: MessagePort;
  exit: MessagePort;
}

const data: ServerThreadData = workerData;
const channels = new Channels(data.connection);
const output = new CellOutput(channels);
const runner = new Remote<CellRunner>(data.runner);
const comms = new Comms(channels, output, runner);
const prompts = new Prompts(channels, output);
const server = new KernelServer({ channels, output, comms, prompts, runner, compiler: new Remote(data.compiler) });

/** What the thread that runs cells can ask of this one. One port carries it all, which keeps it in order. */
const outputService = {
  write: output.write.bind(output),
  display: output.display.bind(output),
  publish: output.publish.bind(output),
  flush: output.flush.bind(output),
  openComm: comms.open.bind(comms),
  sendComm: comms.send.bind(comms),
  input: prompts.ask.bind(prompts),
};
export type OutputService = typeof outputService;

serve(data.output, outputService);
watchParent(() => void server.shutDown());
watchMemory();
closeAtExit(data.exit, () => {
  output.flush();
  return channels.close();
});
// Throwing would end this thread with its sockets open.
channels
  .listen((request) => {
    comms.observe(request);
    void server.handle(request);
  })
  .catch((error: Error) => parentPort?.postMessage(error));
