import { type ChildProcess, execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface CommandOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** A file of src/cli. */
  entry?: "main" | "start";
}

/** Runs the built command line, as a user would. */
export function kindlab(
  args: string[],
  { cwd, env, entry = "main" }: CommandOptions = {},
): Promise<Outcome> & { child: ChildProcess } {
  const script = fileURLToPath(new URL(`../../dist/src/cli/${entry}.js`, import.meta.url));
  let finish: (outcome: Outcome) => void;
  const outcome = new Promise<Outcome>((resolve) => {
    finish = resolve;
  });
  const options = { cwd, env: { ...process.env, KINDLAB_DATA: "", ...env } };
  const child = execFile(process.execPath, [script, ...args], options, (_error, stdout, stderr) =>
    finish({ code: child.exitCode, stdout, stderr }),
  );
  return Object.assign(outcome, { child });
}
