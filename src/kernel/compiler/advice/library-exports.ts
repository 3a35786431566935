import { manifest } from "../../own-package.js";
import ts from "../typescript.cjs";
import type { Workspace } from "../workspace.js";

const MODULES = Object.entries(manifest.exports)
  .filter(([, entry]) => typeof entry !== "string")
  .map(([path]) => manifest.name + path.slice(1));

interface Names {
  /** The module that exports each. */
  modules: Map<string, string>;
  /** Those that are more than a type. */
  values: Set<string>;
  /** The members of `F`. */
  functions: Set<string>;
}

/** The names that kindlab exports. They are read when a mistake or a completion first calls for them. */
export class LibraryExports {
  readonly #workspace: Workspace;
  #names: Names | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  moduleOf(name: string): string | undefined {
    return this.#read().modules.get(name);
  }

  /** Whether `F` has a function of this name. */
  isFunction(name: string): boolean {
    return this.#read().functions.has(name);
  }

  get names(): Iterable<string> {
    return this.#read().modules.keys();
  }

  get values(): Iterable<string> {
    return this.#read().values;
  }

  get functions(): Iterable<string> {
    return this.#read().functions;
  }

  /** The statements that bring these names into a cell. A name is as an import writes it: `a`, or `a as b`. */
  importsOf(written: readonly string[]): string {
    const byModule = new Map<string, string[]>();
    const add = (module: string, name: string): void => {
      byModule.set(module, [...new Set(byModule.get(module)).add(name)]);
    };
    const functions: string[] = [];
    for (const item of written) {
      const [name, alias] = item.split(/\s+as\s+/);
      const module = this.moduleOf(name);
      if (name === "functions") add(manifest.name, alias && alias !== "F" ? `F as ${alias}` : "F");
      else if (module) add(module, item);
      else if (this.isFunction(name)) functions.push(alias ? `${name}: ${alias}` : name);
    }
    if (functions.length > 0) add(manifest.name, "F");
    const statements = [...byModule].map(([module, names]) => `import { ${names.join(", ")} } from "${module}";`);
    if (functions.length > 0) statements.push(`const { ${functions.join(", ")} } = F;`);
    return statements.join(" ");
  }

  has(written: string): boolean {
    return this.importsOf([written]) !== "";
  }

  #read(): Names {
    if (this.#names) return this.#names;
    const { program, file } = this.#workspace.open(
      MODULES.map((name, i) => `import * as m${i} from "${name}";`).join(""),
    );
    const checker = program.getTypeChecker();
    const modules = new Map<string, string>();
    const values = new Set<string>();
    const functions = new Set<string>();
    for (const [i, { moduleSpecifier }] of file.statements.filter(ts.isImportDeclaration).entries()) {
      for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier) as ts.Symbol)) {
        if (!modules.has(symbol.name)) modules.set(symbol.name, MODULES[i]);
        const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyExportDeclaration);
        if (target.flags & ts.SymbolFlags.Value && !isTypeOnly) values.add(symbol.name);
        if (symbol.name !== "F") continue;
        for (const { name } of checker.getTypeOfSymbol(symbol).getProperties()) functions.add(name);
      }
    }
    this.#names = { modules, values, functions };
    return this.#names;
  }
}
