import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import { setTimeout } from "node:timers/promises";
import { invalidArgument } from "../../../kernel-lib/core/errors/kindlab-error.js";
import { describeValue } from "../../../kernel-lib/core/values/conform-value.js";
import { notify } from "../../../kernel-lib/runtime/display/notice.js";
import { onInterrupt } from "../../../kernel-lib/runtime/interrupt.js";
import type { CommandText, CommandValue } from "../compiled-cell.js";

const IS_WINDOWS = process.platform === "win32";
/** How long a command has to tidy up once it is told to stop. */
const STOP_MILLISECONDS = 500;
/** What a command leaves running in the background can hold its output open for ever. */
const LAST_OUTPUT_MILLISECONDS = 200;

/**
 * Runs `$1` in the shell `$0`, beside a watcher that kills their process group if descriptor 3 closes without a line.
 * So the command ends even with a kernel that was killed outright.
 */
const WATCHED = `( (trap '' TERM; read _ <&3 || kill -KILL 0) >/dev/null 2>&1 & ); exec "$0" -c "$1" 2>&1 3<&-`;

const HINTS: [pattern: RegExp, message: string][] = [
  [
    /\b(pip3?|conda|mamba|apt|apt-get)\b.*\binstall\b.*\b(pyspark|findspark|openjdk)/,
    'kindlab needs no PySpark and no Java, so you can stop this cell and delete the line. Write `import { SparkSession } from "kindlab"`.',
  ],
  [
    /^(python3? -m )?(pip3?|conda|mamba) +install\b/,
    "A cell is TypeScript, and cannot import Python's packages. Its own come from npm: `!npm install NAME`.",
  ],
  [/^cd\b[^;&|]*$/, 'Each command has a shell of its own, so `!cd` does not last. Write `process.chdir("FOLDER")`.'],
];

/** Runs a cell's `!command`. This is the only place where the kernel starts a shell. */
export async function runCommand(
  texts: readonly CommandText[],
  values: readonly CommandValue[],
  print: (text: string) => Promise<void>,
): Promise<void> {
  const written = texts.map(({ text }, i) => (i < values.length ? `${text}{${values[i][0]}}` : text)).join("");
  if (written === "") throw invalidArgument("`!` needs a command after it, as in `!ls`.");
  const hint = HINTS.find(([pattern]) => pattern.test(written))?.[1];
  if (hint) notify({ level: "hint", message: hint });

  // Values travel as environment variables, which a shell never reads as code.
  const variables = Object.fromEntries(values.map((value, i) => [variableName(i), textOf(value)]));
  const command = texts.map(({ text, quote }, i) => (i < values.length ? text + reference(i, quote) : text)).join("");
  // Python holds back what it prints to a pipe.
  const shell = startShell(command, { PYTHONUNBUFFERED: "1", ...process.env, ...variables });

  let isStopped = false;
  const stopListening = onInterrupt(() => {
    isStopped = true;
    void shell.stop();
  });
  try {
    const printing = forward(shell.child, async (text) => (isStopped ? undefined : print(text)));
    const [code, signal] = await once(shell.child, "exit");
    await printing.drained();
    if (isStopped) return;
    shell.release();
    const ending = signal ? `was ended by ${signal}` : `failed with exit code ${code}`;
    if (code !== 0) notify({ level: "warning", message: `The command \`${written}\` ${ending}.` });
  } finally {
    stopListening();
  }
}

const variableName = (index: number): string => `KINDLAB_VALUE_${index}`;

/** Reads a variable as one word, inside this kind of quote or none. */
function reference(index: number, quote: string): string {
  const name = variableName(index);
  if (IS_WINDOWS) return quote === '"' ? `%${name}%` : `"%${name}%"`;
  // Unlike "$NAME", this form is quoted both outside double quotes and inside them.
  const word = `\${${name}+"$${name}"}`;
  return quote === "'" ? `'${word}'` : word;
}

function textOf([code, value]: CommandValue): string {
  const refuse = (reason: string): Error => invalidArgument(`\`${code}\` cannot go into a command: ${reason}`);
  if (value instanceof Promise) throw refuse("it is a promise. Did you forget `await`?");
  if (!["string", "number", "bigint", "boolean"].includes(typeof value)) {
    throw refuse(`it is ${describeValue(value)}. Give text or a number.`);
  }
  const text = String(value);
  // cmd.exe puts in a variable's text before it reads the line.
  const unsafe = (IS_WINDOWS ? /["\r\n\0]/ : /\0/).exec(text);
  if (unsafe) throw refuse(`the shell cannot take its ${JSON.stringify(unsafe[0])}. Pass it in a file.`);
  return text;
}

interface Shell {
  readonly child: ChildProcess;
  /** Ends the command and all that it started. */
  stop(): Promise<void>;
  /** Lets what a finished command left in the background run on. */
  release(): void;
}

function startShell(command: string, env: NodeJS.ProcessEnv): Shell {
  if (IS_WINDOWS) {
    const child = spawn(`(${command}) 2>&1`, {
      shell: true,
      env,
      stdio: ["ignore", "pipe", "ignore"],
      windowsHide: true,
    });
    const stop = async (): Promise<void> => {
      await once(spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" }), "exit");
    };
    return { child, stop, release: () => undefined };
  }
  const program = existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh";
  // Detached, it leads a process group and has no terminal at which to ask for a password.
  const child = spawn("/bin/sh", ["-c", WATCHED, program, command], {
    env,
    stdio: ["ignore", "pipe", "ignore", "pipe"],
    detached: true,
  });
  // The command may have killed its own group, and the watcher with it.
  const lifeline = (child.stdio[3] as Socket).on("error", () => undefined);
  const stop = async (): Promise<void> => {
    try {
      process.kill(-(child.pid as number), "SIGTERM");
    } catch {
      // They have all gone already.
    }
    await setTimeout(STOP_MILLISECONDS);
    lifeline.destroy();
  };
  return { child, stop, release: () => void lifeline.end("\n") };
}

/** Prints a process's output as it comes, and reads no faster than it is printed. */
function forward({ stdout }: ChildProcess, print: (text: string) => Promise<void>): { drained(): Promise<void> } {
  let printing: Promise<void> | undefined;
  const ended = (async (): Promise<void> => {
    for await (const text of stdout?.setEncoding("utf8") ?? []) {
      printing = print(text);
      await printing;
    }
  })();
  return {
    async drained(): Promise<void> {
      await printing;
      await Promise.race([ended, setTimeout(LAST_OUTPUT_MILLISECONDS)]);
    },
  };
}
