import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { ConnectionInfo } from "../../protocol/connection.js";
import { closeAtExit } from "../close-before-exit.js";
import { Remote, serve } from "../rpc.js";
import { CellOutput } from "./cell-output.js";
import { Channels } from "./channels.js";
import { KernelServer } from "./kernel-server.js";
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
const server = new KernelServer({
  channels,
  output,
  compiler: new Remote(data.compiler),
  runner: new Remote(data.runner),
});

serve(data.output, output);
watchParent(() => void server.shutDown());
closeAtExit(data.exit, () => {
  output.flush();
  return channels.close();
});
// Throwing would end this thread with its sockets open.
channels.listen((request) => void server.handle(request)).catch((error: Error) => parentPort?.postMessage(error));
