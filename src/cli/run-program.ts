import { errorText } from "../../kernel-lib/runtime/error-text.js";
import { UsageError } from "./usage-error.js";

/** Runs an entry point, and sets the exit code: 0 on success, 1 when the work fails, 2 on wrong use. */
export async function runProgram(program: () => Promise<unknown>): Promise<void> {
  // A reader that leaves early, as `head` does, must not stop the files from being written.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  try {
    const code = await program();
    if (typeof code === "number") process.exitCode = code;
  } catch (error) {
    console.error(`kindlab: ${errorText(error)}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
