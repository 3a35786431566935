import { isBuiltin, register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import type * as Library from "../../../kernel-lib/index.js";
import { manifest, ownEntry } from "../own-package.js";
import { Remote } from "../rpc.js";
import { CommonJsLoader } from "./common-js-loader.js";
import type { HookData } from "./import-hooks.js";

type Exports = Record<string, unknown>;

const FROM_CELL = "kindlab-cell:";

/** Loads what cells import, as if they were files in the notebook's folder. */
export class ModuleLoader {
  readonly folder: string;
  readonly cellUrl: string;
  readonly require: NodeJS.Require;
  /** A cell waits for this, as `require` cannot join an import that is under way. */
  preloading: Promise<unknown> | undefined;
  /** The library, once `preload` has loaded it. */
  library: typeof Library | undefined;
  readonly #commonJs: CommonJsLoader;
  #hooksPort: MessagePort | undefined;

  constructor(folder: string, ports: Record<"imports" | "requires", MessagePort>) {
    this.folder = folder;
    this.cellUrl = pathToFileURL(join(folder, "[cell]")).href;
    this.#commonJs = new CommonJsLoader(this.cellUrl, new Remote(ports.requires));
    this.require = this.#commonJs.require;
    this.#hooksPort = ports.imports;
  }

  /** Loads the library ahead of the cell that imports it, while that cell is being checked. */
  preload(): void {
    const keep = (library: Exports): void => {
      this.library = library as unknown as typeof Library;
    };
    this.preloading ??= Promise.allSettled([this.import(manifest.name).then(keep), this.import(`${manifest.name}/ml`)]);
  }

  async import(specifier: string | URL): Promise<Exports> {
    const name = String(specifier);
    if (isBuiltin(name)) return import(name);
    const own = ownEntry(name);
    if (own?.endsWith(".js")) return import(pathToFileURL(own).href);
    this.#registerHooks();
    this.#commonJs.forgetEdited();
    try {
      return await import(FROM_CELL + encodeURIComponent(name));
    } finally {
      this.#commonJs.noteLoaded();
    }
  }

  async importNames(specifier: string, names: string[]): Promise<unknown[]> {
    const exports = this.#withCommonJsNames(await this.import(specifier), specifier);
    return names.map((name) => {
      if (name === "*") return exports;
      if (name in exports) return exports[name];
      throw new SyntaxError(`The module "${specifier}" has no export named "${name}".`);
    });
  }

  /** Node finds only some names of a CommonJS module and none of a JSON file, where the checker promises them all. */
  #withCommonJsNames(namespace: Exports, specifier: string): Exports {
    const main = namespace.default as Exports | undefined;
    if (Object(main) !== main || !main) return namespace;
    const isCommonJs = Object.values(this.require.cache).some((loaded) => loaded?.exports === main);
    if (!isCommonJs && !specifier.endsWith(".json")) return namespace;
    return { ...main, ...namespace, default: main.__esModule && "default" in main ? main.default : main };
  }

  /** Hooks cost a thread and slow every later import, so a notebook that imports only kindlab does without them. */
  #registerHooks(): void {
    const compiler = this.#hooksPort;
    if (!compiler) return;
    this.#hooksPort = undefined;
    process.setSourceMapsEnabled(true);
    const data: HookData = { prefix: FROM_CELL, cellUrl: this.cellUrl, compiler };
    register("./import-hooks.js", import.meta.url, { data, transferList: [compiler] });
  }
}
