import { dirname, extname, join } from "node:path";
import { fileStamp } from "../file-stamp.js";
import { isUserFile, ownEntry, PACKAGE_ROOT } from "../own-package.js";
import { packedEntry } from "../packed-entry.js";
import { digest } from "./digest.js";
import ts from "./typescript.cjs";

const HAS_ES2024 = Number.parseInt(process.versions.node, 10) >= 22;
const LIBRARIES = HAS_ES2024 ? ["es2024", "esnext.array", "esnext.collection", "esnext.iterator"] : ["es2023"];

export const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: LIBRARIES.map((name) => `lib.${name}.d.ts`),
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  customConditions: ["node"],
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  types: [],
  skipLibCheck: true,
  inlineSourceMap: true,
  // noImplicitAny stays on, with its errors dropped: without it `const xs = []` is an array of `never`.
  strict: true,
  noImplicitThis: false,
  strictPropertyInitialization: false,
  useUnknownInCatchVariables: false,
  noUncheckedSideEffectImports: false,
};

const CELL = ".kindlab-cell";

/**
 * The few globals of Node's that most notebooks need, with Node's own types for them. A cell that wants more fails with
 * these, and is checked again with all of Node's.
 */
const COMMON_GLOBALS = `
  declare var console: Record<"log" | "info" | "warn" | "error", (message?: any, ...more: any[]) => void> & {
    table(data: any, properties?: readonly string[]): void;
  };
  declare var performance: { now(): number };
  declare var crypto: { randomUUID(): \`\${string}-\${string}-\${string}-\${string}-\${string}\` };`;

const slashed = (path: string): string => path.replaceAll("\\", "/");

export interface OpenCell {
  readonly program: ts.Program;
  readonly file: ts.SourceFile;
}

/** The files that the language service sees: the cell at hand, the cells before it, and what they import. */
export class Workspace {
  readonly service: ts.LanguageService;
  /** The name of the cell at hand. It never changes, which lets each program reuse the last. */
  readonly draftPath: string;
  /** The notebook's folder. */
  readonly folder: string;
  readonly #cells = new Map<string, string>();
  readonly #resolutions = new Map<string, ts.ResolvedModuleWithFailedLookupLocations>();
  #version = 0;
  /** The file of Node's types, or of their stand-in. */
  #globals: string;
  /** The cells that are to be checked in one program. */
  #expected: readonly string[] = [];
  #roots: readonly string[] = [];

  constructor(folder: string) {
    this.folder = folder;
    this.draftPath = this.#cellPath(CELL);
    this.#globals = this.#cellPath(`${CELL}-globals.d`);
    this.#cells.set(this.#globals, COMMON_GLOBALS);
    const readFile = cachedForPackages(ts.sys.readFile);
    // Without it, each new program parses the package.json above every one of its files.
    const manifests = ts.createModuleResolutionCache(folder, (name) => name, OPTIONS);
    const host: ts.LanguageServiceHost &
      Pick<ts.CompilerHost, "hasInvalidatedResolutions" | "getModuleResolutionCache"> = {
      getModuleResolutionCache: () => manifests,
      getCompilationSettings: () => OPTIONS,
      getProjectVersion: () => String(this.#version),
      getScriptFileNames: () => [this.#globals, ...this.#roots],
      getScriptVersion: (path) => this.#versionOf(path),
      getScriptSnapshot: (path) => {
        const text = this.#cells.get(path) ?? readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      getCurrentDirectory: () => folder,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      fileExists: cachedForPackages(ts.sys.fileExists),
      readFile,
      directoryExists: cachedForPackages(ts.sys.directoryExists),
      realpath: ts.sys.realpath,
      resolveModuleNameLiterals: (literals, importer, _reference, options, file) =>
        literals.map((literal) =>
          this.#resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options)),
        ),
      hasInvalidatedResolutions: (path) => this.isLocal(path),
    };
    // A package's parsed types are kept through the cells that do not use it.
    const registry = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames, folder);
    this.service = ts.createLanguageService(host, { ...registry, releaseDocumentWithKey: () => {} });
  }

  get hasNodeTypes(): boolean {
    return !this.#cells.has(this.#globals);
  }

  /** Adds Node's own types, and says whether they were missing. They take longer to read than all the rest. */
  addNodeTypes(): boolean {
    if (this.hasNodeTypes) return false;
    const found = ts.resolveTypeReferenceDirective("node", join(PACKAGE_ROOT, "index.ts"), OPTIONS, ts.sys);
    this.#globals = found.resolvedTypeReferenceDirective?.resolvedFileName ?? this.#globals;
    this.#version++;
    return this.hasNodeTypes;
  }

  /** Makes `text` the cell at hand. */
  open(text: string): OpenCell {
    this.#cells.set(this.draftPath, text);
    return this.#programOf([this.draftPath], this.draftPath);
  }

  /** Says which kept cells will be checked next. They then share a checker, which works out each type only once. */
  expect(specifiers: readonly string[]): void {
    const paths = specifiers.map((specifier) => this.#cellPath(specifier));
    if (!paths.every((path) => this.#expected.includes(path))) this.#expected = paths;
  }

  /** The kept cell in the program of those that are expected, if it is one of them. */
  openExpected(specifier: string): OpenCell | undefined {
    const path = this.#cellPath(specifier);
    return this.#expected.includes(path) ? this.#programOf(this.#expected, path) : undefined;
  }

  #programOf(roots: readonly string[], path: string): OpenCell {
    if (roots !== this.#roots) this.#version++;
    this.#roots = roots;
    const program = this.service.getProgram() as ts.Program;
    return { program, file: program.getSourceFile(path) as ts.SourceFile };
  }

  /** Keeps a cell for later ones to import, and returns its specifier. */
  keep(text: string): string {
    const specifier = `${CELL}-${digest(text)}`;
    this.#cells.set(this.#cellPath(specifier), text);
    return specifier;
  }

  /** Whether this is one of the user's files on disk. */
  isLocal(path: string): boolean {
    return !path.includes(CELL) && isUserFile(path);
  }

  #cellPath(specifier: string): string {
    return slashed(join(this.folder, `${specifier}.ts`));
  }

  #versionOf(path: string): string {
    if (path === this.draftPath) return String(this.#version);
    return this.isLocal(path) ? fileStamp(path) : "";
  }

  #resolve(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleWithFailedLookupLocations {
    const known = specifier.startsWith(CELL) ? this.#cellPath(specifier) : ownEntry(specifier, "types");
    if (known) {
      const extension = known.endsWith(".d.ts") ? ts.Extension.Dts : extname(known);
      return { resolvedModule: { resolvedFileName: slashed(known), extension } };
    }
    const key = `${dirname(importer)}\0${specifier}\0${mode}`;
    const resolution =
      this.#resolutions.get(key) ??
      ts.resolveModuleName(specifier, importer, OPTIONS, ts.sys, undefined, undefined, mode);
    const packed = resolution.resolvedModule ? undefined : packedEntry(specifier, "types");
    if (packed) return { resolvedModule: { resolvedFileName: slashed(packed), extension: ts.Extension.Dts } };
    // What the user's code imports can be written or installed at any time.
    const found = resolution.resolvedModule?.resolvedFileName;
    if (!isUserFile(importer) || (found?.endsWith(".d.ts") && !isUserFile(found))) {
      this.#resolutions.set(key, resolution);
    }
    return resolution;
  }
}

/** Each new program asks again about the package.json above every file of every package. */
function cachedForPackages<Answer>(ask: (path: string) => Answer): (path: string) => Answer {
  const answers = new Map<string, Answer>();
  return (path) => {
    if (isUserFile(path)) return ask(path);
    if (!answers.has(path)) answers.set(path, ask(path));
    return answers.get(path) as Answer;
  };
}
