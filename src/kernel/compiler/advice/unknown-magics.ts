import type { Problem } from "../problems/problem.js";

const MAGICS = "A cell can start with %%sql or %%time, and a line can be %who, %whos or a shell command, as in !ls.";

const MAGIC_LINE = /^([ \t]*)(%%?[a-z]\w*)(?=[ \t]+[^\s&|?=(]|[ \t]*(?:\r?\n|$))/;

const ALTERNATIVES: [pattern: RegExp, advice: string][] = [
  [/^%+(pip3?|conda|npm)$/, "Packages come from npm: write `!npm install NAME`. kindlab needs no PySpark."],
  [/^%+(bash|sh|system|sx|ls|pwd|cat)$/, "Put `!` before each command."],
  [/^%+cd$/, 'Write `process.chdir("FOLDER")`.'],
  [/^%+matplotlib$/, "Charts need none: `df.plot` draws under the cell."],
  [/^%+time(it)?$/, "Put `%%time` alone on the first line."],
  [/^%+sql$/, "Put `%%sql` on the first line, and the query under it."],
];

/** Why a magic of IPython's does not run. */
export function describeMagic(magic: string): string {
  const alternative = ALTERNATIVES.find(([pattern]) => pattern.test(magic))?.[1];
  const message = `${magic} is not known here. ${MAGICS}`;
  return alternative ? `${message} ${alternative}` : message;
}

/** The magic on the line of an error, if that line is one. As TypeScript, `%name` is a remainder. */
export function magicAt(source: string, position: number): Problem | undefined {
  const lineStart = source.slice(0, position).lastIndexOf("\n") + 1;
  const match = MAGIC_LINE.exec(source.slice(lineStart));
  if (!match) return undefined;
  const [, indent, magic] = match;
  const start = lineStart + indent.length;
  return { start, end: start + magic.length, message: describeMagic(magic) };
}
