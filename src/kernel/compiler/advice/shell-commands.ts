import type { Problem } from "../problems/problem.js";

const MAGICS = "A cell can start with %%sql or %%time, and shell commands belong in a terminal.";

const COMMAND_LINE = /^([ \t]*)(%%?[a-z]\w*|!([a-z][\w-]*))(?=[ \t]+[^\s&|?=(]|[ \t]*(?:\r?\n|$))/;

const ALTERNATIVES: [pattern: RegExp, advice: string][] = [
  [
    /^[%!]+(pip3?|conda|npm)$/,
    "Packages come from npm: run `npm install NAME` there, in the notebook's folder. kindlab needs no PySpark.",
  ],
  [
    /^!(head|tail|cat|less|more)$/,
    'To see the first lines of a file, write `await (await spark.read.text("FILE")).show(5, false)`.',
  ],
  [/^%+matplotlib$/, "Charts need none: `df.plot` draws under the cell."],
  [/^%+time(it)?$/, "Put `%%time` alone on the first line."],
  [/^%+sql$/, "Put `%%sql` on the first line, and the query under it."],
];

/** Why a magic of IPython's, or a `!` command, does not run. */
export function describeCommand(command: string): string {
  const alternative = ALTERNATIVES.find(([pattern]) => pattern.test(command))?.[1];
  const message = `${command} is not known here. ${MAGICS}`;
  return alternative ? `${message} ${alternative}` : message;
}

/**
 * The command on the line of an error, if that line is one. As TypeScript, `!name` is a negation, so this is only asked
 * of a line that has failed.
 */
export function commandAt(
  source: string,
  position: number,
  isDeclared: (name: string) => boolean,
): Problem | undefined {
  const lineStart = source.slice(0, position).lastIndexOf("\n") + 1;
  const match = COMMAND_LINE.exec(source.slice(lineStart));
  if (!match) return undefined;
  const [, indent, command, nameAfterBang] = match;
  const isNegation =
    nameAfterBang && (isDeclared(nameAfterBang) || /^(await|typeof|new|true|false)$/.test(nameAfterBang));
  if (isNegation) return undefined;
  const start = lineStart + indent.length;
  return { start, end: start + command.length, message: describeCommand(command) };
}
