import { errorText } from "../../../kernel-lib/runtime/error-text.js";
import { CHECKS, type Verdict } from "../../setup/checks.js";
import { defineCommand } from "../command.js";
import { UsageError } from "../usage-error.js";

const LEVEL_WIDTH = 7;
const NAME_WIDTH = 12;

export const command = defineCommand({
  usage: "doctor",
  description: "Checks the set-up, and says how to mend what is wrong. It exits with 1 if it finds a fault.",
  flags: {},

  async run([extra]) {
    if (extra !== undefined) throw new UsageError("doctor takes no arguments.");
    let faults = 0;
    for (const [name, check] of Object.entries(CHECKS)) {
      const [level, message] = await Promise.resolve()
        .then(check)
        .catch((error): Verdict => ["fault", errorText(error)]);
      console.log(
        level.padEnd(LEVEL_WIDTH) +
          name.padEnd(NAME_WIDTH) +
          message.replaceAll("\n", `\n${" ".repeat(LEVEL_WIDTH + NAME_WIDTH)}`),
      );
      if (level === "fault") faults++;
    }
    return faults > 0 ? 1 : 0;
  },
});
