import { once } from "node:events";
import { updateFolder } from "../../labs/graded-folder.js";
import { MarkingServer } from "../../labs/marking-server.js";
import { terminalSummary } from "../../labs/terminal-summary.js";
import { defineCommand } from "../command.js";
import { UsageError, wholeNumber } from "../usage-error.js";

export const command = defineCommand({
  usage: "mark DIR [options]",
  description:
    "Counts the marks and comments in a graded folder's marks.csv, and writes its totals, feedback and summary again.\n" +
    "It runs no submission. It fails if a mark is out of range or not a number, and keeps what was typed.",
  flags: {
    serve: { help: "Mark in a browser, one question at a time, until you press Ctrl-C." },
    port: { value: "N", help: "The port for --serve. Default: any free one." },
  },
  examples: ["kindlab mark graded --serve", "kindlab mark graded"],

  async run([folder, extra], flags) {
    if (folder === undefined || extra !== undefined) {
      throw new UsageError("Name the folder that `kindlab grade` wrote: kindlab mark DIR");
    }
    const port = wholeNumber("--port", flags.port, 0, 65_535);
    if (port !== undefined && !flags.serve) throw new UsageError("--port needs --serve.");
    let standing = await updateFolder(folder);
    if (flags.serve) {
      for (const remark of standing.remarks) console.error(remark);
      await serveUntilStopped(new MarkingServer(folder, standing.remarks), port ?? 0);
      standing = await updateFolder(folder);
    }
    console.error(terminalSummary(folder, standing));
    return standing.cards.some(({ scores }) => scores.some(({ fault }) => fault)) ? 1 : 0;
  },
});

async function serveUntilStopped(server: MarkingServer, port: number): Promise<void> {
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  console.log(`Mark at ${await server.listen(port)}`);
  console.error("Each mark is saved as you type it. Press Ctrl-C to stop.");
  await stopped;
  await server.close();
}
