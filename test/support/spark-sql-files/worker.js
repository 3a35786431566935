// The process in which files are replayed, so that a crash or a hang costs one statement.
import { replayFile } from "./replay-file.js";

let data;

process.on("message", async (message) => {
  data = message.data ?? data;
  if (!message.file) return;
  for await (const outcome of replayFile(message.file, data, message.stuck)) {
    await new Promise((sent) => process.send({ outcome }, sent));
  }
  process.send({ isDone: true });
});
process.on("disconnect", () => process.exit());
