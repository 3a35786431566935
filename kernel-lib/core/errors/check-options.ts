import { invalidArgument } from "./kindlab-error.js";
import { didYouMean } from "./nearest-names.js";

/** Returns an options object after refusing any unknown key, so that a misspelt option is never ignored. */
export function checkOptions<Options extends object>(options: Options, known: readonly string[]): Options {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return options;
  throw invalidArgument(
    `There is no option \`${unknown}\`.${didYouMean(unknown, known)}\nThe options are: ${known.join(", ")}`,
  );
}
