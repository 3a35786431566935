import type { Disk } from "./disk.js";

/** A test for one name against Hadoop's wildcards: `*`, `?`, `[a-z]` and `{a,b}`. Brackets in `Sales (2020)` are plain. */
export function globMatcher(glob: string): RegExp {
  const translate = (text: string): string =>
    text.replace(/\{([^{}]*)\}|\[([!^]?)([^\]\\]+)\]|[*?]|[\\^$.+()|[\]{}]/g, (token, choices, negated, set) => {
      if (choices !== undefined) return `(?:${choices.split(",").map(translate).join("|")})`;
      if (set !== undefined) return `[${negated && "^"}${set}]`;
      return token === "*" ? ".*" : token === "?" ? "." : `\\${token}`;
    });
  try {
    return new RegExp(`^${translate(glob)}$`, "s");
  } catch {
    // A range that runs backwards, such as [z-a], matches nothing.
    return /(?!)/;
  }
}

/** kindlab's own folders for rows that are not yet, or no longer, part of a table. */
const isUnfinished = (name: string): boolean => /^_kindlab-batch-|^\..*\.kindlab-(writing-|previous$)/s.test(name);

/** The paths that an absolute pattern matches, in order. */
export async function expandGlob(disk: Disk, pattern: string): Promise<string[]> {
  if (await disk.status(pattern)) return [pattern];
  if (!hasWildcard(pattern)) return [];
  const { basename, dirname, join } = disk.paths;
  const matcher = globMatcher(basename(pattern));
  const matches = [] as string[];
  for (const folder of await expandGlob(disk, dirname(pattern))) {
    const names = ((await disk.names(folder)) ?? []).filter((name) => matcher.test(name) && !isUnfinished(name));
    for (const name of names.sort()) matches.push(join(folder, name));
  }
  return matches;
}

export function hasWildcard(path: string): boolean {
  return /[*?[{]/.test(path);
}
