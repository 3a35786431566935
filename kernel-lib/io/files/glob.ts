import type { Disk } from "./disk.js";

/** A test for one name against Hadoop's wildcards: `*`, `?`, `[a-z]` and `{a,b}`. Brackets in `Sales (2020)` are plain. */
export function globMatcher(glob: string): RegExp {
  try {
    return new RegExp(`^${asRegex(glob)}$`, "s");
  } catch {
    // A range that runs backwards, such as [z-a], matches nothing.
    return /(?!)/;
  }
}

/** Alternatives, a set of characters, a wildcard, or a character that only a regular expression gives a meaning. */
const GLOB_TOKEN = /\{([^{}]*)\}|\[([!^]?)([^\]\\]+)\]|[*?]|[\\^$.+()|[\]{}]/g;

function asRegex(glob: string): string {
  return glob.replace(GLOB_TOKEN, (token, choices?: string, negated?: string, set?: string) => {
    if (choices !== undefined) return `(?:${choices.split(",").map(asRegex).join("|")})`;
    if (set !== undefined) return negated ? `[^${set}]` : `[${set}]`;
    if (token === "*") return ".*";
    if (token === "?") return ".";
    return `\\${token}`;
  });
}

/** kindlab's own folders for rows that are not yet, or no longer, part of a table. */
const isUnfinished = (name: string): boolean => /^_kindlab-batch-|^\..*\.kindlab-(writing-|previous$)/s.test(name);

/** The paths that an absolute pattern matches, in order. */
export async function expandGlob(disk: Disk, pattern: string): Promise<string[]> {
  if (await disk.status(pattern)) return [pattern];
  if (!hasWildcard(pattern)) return [];
  const { basename, dirname, join } = disk.paths;
  const matcher = globMatcher(basename(pattern));
  const matches: string[] = [];
  for (const folder of await expandGlob(disk, dirname(pattern))) {
    const names = ((await disk.names(folder)) ?? []).filter((name) => matcher.test(name) && !isUnfinished(name));
    for (const name of names.sort()) matches.push(join(folder, name));
  }
  return matches;
}

export function hasWildcard(path: string): boolean {
  return /[*?[{]/.test(path);
}
