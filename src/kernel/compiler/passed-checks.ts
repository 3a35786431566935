import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fileStamp } from "../file-stamp.js";
import { manifest, PACKAGE_ROOT } from "../own-package.js";
import { digest } from "./digest.js";
import type { Guard } from "./guards/guard.js";
import ts from "./typescript.cjs";

/** All that the checker has to say of a cell that passes. */
export interface Verdict {
  readonly importedTypes: readonly string[];
  readonly hints: string[];
  readonly guards: readonly Guard[];
  readonly usesNodeTypes: boolean;
}

/** Some ten thousand cells. Past it, the file starts afresh. */
const MAX_CHARACTERS = 1 << 20;

/** Changes with the checker's own rules. A package's files all have one date, so only their text can tell. */
function checkerDigest(): string {
  const folder = dirname(fileURLToPath(import.meta.url));
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
  return digest(
    files
      .sort()
      .map((name) => readFileSync(join(folder, name), "utf8"))
      .join(),
  );
}

/** Changes whenever the library's types may have. In a clone, every build rewrites `.tsbuildinfo`. */
function buildStamp(): string {
  const files = ["package.json", "dist/.tsbuildinfo", "dist/kernel-lib/index.d.ts"];
  const stamps = files.map((file) => fileStamp(join(PACKAGE_ROOT, file)));
  return [manifest.version, ts.version, process.version, PACKAGE_ROOT, checkerDigest(), ...stamps].join();
}

/**
 * The cells that have passed the type checker, kept on disk by their hash, since checking is the slowest part of a
 * notebook's run. A linked cell names the cells before it by their own hashes, so a change to one of those is a change to it.
 */
export class PassedChecks {
  readonly #file: string;
  readonly #verdicts = new Map<string, Verdict>();
  #startsAfresh: boolean;
  readonly #build = buildStamp();

  constructor(folder: string) {
    this.#file = join(folder, "passed-checks.jsonl");
    try {
      const text = readFileSync(this.#file, "utf8");
      this.#startsAfresh = text.length > MAX_CHARACTERS;
      for (const line of text.split("\n").slice(0, -1)) {
        const [key, verdict]: [string, Verdict] = JSON.parse(line);
        this.#verdicts.set(key, verdict);
      }
    } catch (error) {
      this.#startsAfresh = (error as NodeJS.ErrnoException).code !== "ENOENT";
    }
  }

  get(cell: string): Verdict | undefined {
    return this.#verdicts.get(digest(this.#build + cell));
  }

  add(cell: string, verdict: Verdict): void {
    const key = digest(this.#build + cell);
    if (this.#verdicts.has(key)) return;
    this.#verdicts.set(key, verdict);
    try {
      mkdirSync(dirname(this.#file), { recursive: true, mode: 0o700 });
      if (this.#startsAfresh) rmSync(this.#file, { force: true });
      this.#startsAfresh = false;
      appendFileSync(this.#file, `${JSON.stringify([key, verdict])}\n`);
    } catch {
      // The cell is then checked again next time.
    }
  }
}
