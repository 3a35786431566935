import Module, { createRequire } from "node:module";
import type { CellCompiler } from "../compiler/cell-compiler.js";
import { fileStamp } from "../file-stamp.js";
import { isUserFile, ownEntry } from "../own-package.js";
import { packedEntry } from "../packed-entry.js";
import type { Remote } from "../rpc.js";

/** Node 20 has no public hooks into `require`. These two are the ones that every TypeScript loader uses. */
type Resolver = { _resolveFilename(specifier: string, ...rest: unknown[]): string };
type Compilable = { _compile(code: string, path: string): void };

/** Teaches `require` about "kindlab", .ts files and edits. */
export class CommonJsLoader {
  /** The `require` that cells see. */
  readonly require: NodeJS.Require;
  readonly #stamps = new Map<string, string>();

  constructor(cellUrl: string, compiler: Remote<CellCompiler>) {
    const plain = createRequire(cellUrl);
    const fresh = (specifier: string): unknown => {
      this.forgetEdited();
      try {
        return plain(specifier);
      } finally {
        this.noteLoaded();
      }
    };
    this.require = Object.assign(fresh, plain);

    const resolver = Module as unknown as Resolver;
    const resolve = resolver._resolveFilename.bind(Module);
    resolver._resolveFilename = (specifier, ...rest) => {
      try {
        return ownEntry(specifier) ?? resolve(specifier, ...rest);
      } catch (error) {
        const packed = packedEntry(specifier);
        if (!packed) throw error;
        return packed;
      }
    };
    for (const extension of [".ts", ".cts"]) {
      plain.extensions[extension] = (loading, path) => {
        process.setSourceMapsEnabled(true);
        (loading as unknown as Compilable)._compile(compiler.callSync("transpileFile", path, "commonjs"), path);
      };
    }
  }

  noteLoaded(): void {
    for (const path of Object.keys(this.require.cache)) {
      if (!this.#stamps.has(path) && isUserFile(path) && !path.endsWith(".node")) {
        this.#stamps.set(path, fileStamp(path));
      }
    }
  }

  /** Drops from Node's cache each of the user's files that has changed, and those that required it. */
  forgetEdited(): void {
    const { cache } = this.require;
    const stale = new Set([...this.#stamps].filter(([path, stamp]) => stamp !== fileStamp(path)).map(([path]) => path));
    for (const path of stale) {
      this.#stamps.delete(path);
      delete cache[path];
      for (const other of this.#stamps.keys()) {
        if (cache[other]?.children.some(({ filename }) => filename === path)) stale.add(other);
      }
    }
  }
}
