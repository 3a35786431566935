import { type ParseArgsConfig, parseArgs } from "node:util";
import { didYouMean } from "../../kernel-lib/core/errors/nearest-names.js";
import type { Flags, FlagValues } from "./command.js";
import { UsageError } from "./usage-error.js";

/** Splits a command's arguments. The checks are ours, since Node's own messages offer no nearest name. */
export function parseFlags<F extends Flags>(
  args: string[],
  flags: F,
): { positionals: string[]; values: FlagValues<F> } {
  const entries = Object.entries(flags);
  const options: NonNullable<ParseArgsConfig["options"]> = {};
  const values: Record<string, string[] | string | boolean | undefined> = {};
  for (const [name, flag] of entries) {
    options[name] = { type: flag.value ? "string" : "boolean" };
    if (flag.short) options[name].short = flag.short;
    if (flag.multiple) values[name] = [];
    else values[name] = flag.value ? undefined : false;
  }
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });

  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(flags, name)) {
      const known = entries.map(([known]) => `--${known}`);
      throw new UsageError(`Unknown option ${rawName}.${didYouMean(rawName, known)}`);
    }
    const flag = flags[name];
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (flag.value && (!value || (!inlineValue && /^--?[a-z]/i.test(value)))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
    }
    const earlier = values[name];
    if (typeof earlier === "string") throw new UsageError(`${rawName} can be given only once.`);
    values[name] = Array.isArray(earlier) ? [...earlier, String(value)] : (value ?? true);
  }
  return { positionals, values: values as FlagValues<F> };
}
