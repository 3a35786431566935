import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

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

/** The paths that an absolute pattern matches, in order. One with no wildcard is returned as it is. */
export async function expandGlob(pattern: string): Promise<string[]> {
  if (!hasWildcard(pattern)) return [pattern];
  const [parent, name] = [dirname(pattern), basename(pattern)];
  const isPlainParent = await readdir(parent).then(
    () => true,
    () => false,
  );
  const matcher = globMatcher(name);
  const matches: string[] = [];
  for (const folder of isPlainParent ? [parent] : await expandGlob(parent)) {
    const names = await readdir(folder).catch(() => []);
    matches.push(
      ...names
        .filter((it) => matcher.test(it))
        .sort()
        .map((it) => join(folder, it)),
    );
  }
  return matches;
}

export function hasWildcard(path: string): boolean {
  return /[*?[{]/.test(path);
}
