#!/usr/bin/env node
import { didYouMean } from "../../kernel-lib/core/errors/nearest-names.js";
import { nodeFault } from "../setup/node-version.js";
import type { Command } from "./command.js";
import { commandHelp, overview } from "./help.js";
import { parseFlags } from "./parse-flags.js";
import { runProgram } from "./run-program.js";
import { UsageError } from "./usage-error.js";

/** Each command loads only when it is asked for. */
const COMMANDS: Record<string, { summary: string; load(): Promise<{ command: Command }> }> = {
  run: { summary: "Run notebooks, and write their reports and results.", load: () => import("./commands/run.js") },
  open: { summary: "Start JupyterLab with the kindlab kernel.", load: () => import("./commands/open.js") },
  serve: { summary: "Serve a notebook's app as a site.", load: () => import("./commands/serve.js") },
  verify: {
    summary: "Run an executed notebook again, and say whether it holds.",
    load: () => import("./commands/verify.js"),
  },
  assign: { summary: "Write the student's copy of a lab.", load: () => import("./commands/assign.js") },
  grade: { summary: "Grade submissions of a lab.", load: () => import("./commands/grade.js") },
  mark: {
    summary: "Mark a graded lab's written answers, and comment on any.",
    load: () => import("./commands/mark.js"),
  },
  sql: { summary: "Run one Spark SQL query on files.", load: () => import("./commands/sql.js") },
  data: { summary: "List or download the real data sets.", load: () => import("./commands/data.js") },
  hdfs: { summary: "List, copy and remove files on HDFS.", load: () => import("./commands/hdfs.js") },
  install: { summary: "Add the kindlab kernel to Jupyter.", load: () => import("./commands/install.js") },
  doctor: { summary: "Say what is wrong with the set-up.", load: () => import("./commands/doctor.js") },
};

async function main([name, ...args]: string[]): Promise<unknown> {
  if (name === undefined) {
    console.error(overview(COMMANDS));
    return 2;
  }
  if (name === "--version" || name === "-v") {
    return console.log((await import("../notebook/run-record.js")).VERSION);
  }
  if (name === "help" || isHelpFlag(name)) {
    return args.length > 0 ? main([args[0], "--help"]) : console.log(overview(COMMANDS));
  }
  if (!Object.hasOwn(COMMANDS, name)) throw unknownCommand(name);

  try {
    const { command } = await COMMANDS[name].load();
    if (args.some(isHelpFlag)) return console.log(commandHelp(command));
    const { positionals, values } = parseFlags(args, command.flags);
    return await command.run(positionals, values);
  } catch (error) {
    // Much works on an older Node, so it is not refused. What fails there does so with a message that misleads.
    const fault = nodeFault();
    if (fault) console.error(`kindlab: Node ${fault}`);
    throw error;
  }
}

function isHelpFlag(argument: string): boolean {
  return argument === "--help" || argument === "-h";
}

function unknownCommand(name: string): UsageError {
  const names = Object.keys(COMMANDS);
  const hint = name.endsWith(".ipynb")
    ? ` Did you mean \`kindlab run ${name}\`?`
    : didYouMean(name, [...names, "--help", "--version"]);
  return new UsageError(`Unknown command \`${name}\`.${hint}\nThe commands are: ${names.join(", ")}.`);
}

await runProgram(() => main(process.argv.slice(2)));
