import { fileURLToPath } from "node:url";

export interface Settings {
  /** How often each side runs. They take turns, so that both meet the same machine. */
  readonly runs: number;
  /** Whether a case of this name was asked for. */
  isWanted(name: string): boolean;
}

export type Suite = (settings: Settings) => Promise<void>;

/** A path from the root of the clone. */
export const inClone = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const KINDLAB = inClone("dist/src/cli/main.js");

const quotedUrl = (path: string): string => JSON.stringify(new URL(path, import.meta.url));

/** For the imports of a script that a benchmark runs. */
export const LIBRARY = quotedUrl("../kernel-lib/index.js");
export const ML = quotedUrl("../kernel-lib/ml/index.js");
