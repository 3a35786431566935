/** One `--flag`. It takes a value if it has a `value`, which is the word that stands for it in the help. */
export interface Flag {
  help: string;
  value?: string;
  short?: string;
  multiple?: true;
}

export type Flags = Record<string, Flag>;

type FlagValue<F extends Flag> = F extends { multiple: true } ? string[] : SingleValue<F>;
type SingleValue<F extends Flag> = F extends { value: string } ? string | undefined : boolean;

export type FlagValues<F extends Flags> = { [Name in keyof F]: FlagValue<F[Name]> };

export interface Command<F extends Flags = Flags> {
  /** What follows `kindlab` on the usage line. */
  usage: string;
  description: string;
  flags: F;
  examples?: string[];
  /** Does the work, and may return the exit code. Wrong use is a thrown `UsageError`. */
  run(positionals: string[], flags: FlagValues<F>): Promise<number | undefined> | Promise<void>;
}

/** Types a command's flag values from its flags. Each file in commands/ exports the result as `command`. */
export function defineCommand<const F extends Flags>(command: Command<F>): Command<F> {
  return command;
}
