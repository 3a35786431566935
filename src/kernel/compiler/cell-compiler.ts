import { setImmediate } from "node:timers/promises";
import type { ErrorContent } from "../../protocol/content.js";
import type { CompiledCell } from "../compiled-cell.js";
import type { LiveTables } from "../runtime/live-tables.js";
import { type Completions, complete, explain } from "./assist.js";
import { completeInText } from "./complete-in-text.js";
import { describeDiagnostics } from "./describe-diagnostics.js";
import { emitCell } from "./emit-cell.js";
import { forgottenAwaits } from "./forgotten-awaits.js";
import type { Environment } from "./link-cell.js";
import { withoutTimeMagic } from "./magics.js";
import { completeness } from "./parse-cell.js";
import { PassedChecks, type Verdict } from "./passed-checks.js";
import { type PreparedCell, prepareCell } from "./prepare-cell.js";
import { type ModuleFormat, transpileFile } from "./transpile-file.js";
import { importedTypes, typeErrors } from "./type-errors.js";
import ts from "./typescript.cjs";
import { Workspace } from "./workspace.js";

export type Compilation = { cell: CompiledCell; error?: undefined } | { cell?: undefined; error: ErrorContent };

/** One cell, compiled in the environment `before`. */
interface Step {
  source: string;
  compilation: Compilation;
  before: Environment;
  /** The environment if the cell runs to its end. */
  after: Environment;
  /** False if a cell that runs first could change the outcome, by writing a file or installing a package. */
  isCertain: boolean;
}

const WARM_UP_CELLS = [
  "const numbers = [1, 2].map((n) => n + 1); await numbers;",
  'import * as library from "kindlab"; import * as ml from "kindlab/ml"; Object.keys({ library, ml });',
  "process.version;",
];
const IDLE_MILLISECONDS = 400;

/** Checks and compiles a notebook's cells, each against those that ran before it. */
export class CellCompiler {
  readonly #workspace: Workspace;
  readonly #passed: PassedChecks;
  #environment: Environment = { bindings: new Map(), augmenting: [] };
  #current: Step | undefined;
  /** The step that was compiled ahead of its turn from each environment. */
  readonly #ahead = new WeakMap<Environment, Step>();
  readonly #prepared = new WeakMap<Environment, { source: string; cell: PreparedCell | ErrorContent }>();
  /** Counts requests, so that idle work can tell when it has been overtaken. */
  #requests = 0;
  #warmsUp = true;

  constructor(folder: string, cacheFolder: string) {
    this.#passed = new PassedChecks(cacheFolder);
    this.#workspace = new Workspace(folder);
  }

  /** Compiles the next cell. Later cells see its declarations, unless `keepOnly` takes them back. */
  compile(source: string): Compilation {
    this.#requests++;
    const ready = this.#ahead.get(this.#environment);
    this.#ahead.delete(this.#environment);
    this.#current = ready?.source === source && ready.isCertain ? ready : this.#step(source, this.#environment);
    this.#environment = this.#current.after;
    return this.#current.compilation;
  }

  /** Says that the cell last compiled has failed, with only these of its variables assigned. */
  keepOnly(assigned: string[]): void {
    this.#requests++;
    const { compilation, before, after } = this.#current ?? {};
    if (!compilation?.cell || !before || !after) return;
    const bindings = new Map(after.bindings);
    for (const name of compilation.cell.variables.filter((variable) => !assigned.includes(variable))) {
      const earlier = before.bindings.get(name);
      if (earlier) bindings.set(name, earlier);
      else bindings.delete(name);
    }
    this.#environment = { ...after, bindings };
  }

  /** Compiles the cells that are expected next, in the hope that those before them succeed. */
  async lookAhead(sources: string[]): Promise<void> {
    const request = ++this.#requests;
    let environment = this.#environment;
    for (const [index, source] of sources.entries()) {
      let step = this.#ahead.get(environment);
      if (step?.source !== source) {
        await setImmediate();
        if (request !== this.#requests) return;
        this.#expect(sources.slice(index), environment);
        step = this.#step(source, environment);
        this.#ahead.set(environment, step);
      }
      if (!step.isCertain) return;
      environment = step.after;
    }
  }

  /** Reads the types that later cells will need, a little at a time, whenever no cell has come for a while. */
  warmUpWhenIdle(sources: readonly string[] = WARM_UP_CELLS): void {
    const requests = this.#requests;
    const warmUp = (): void => {
      if (!this.#warmsUp) return;
      const isIdle = requests === this.#requests;
      if (isIdle) this.#step(sources[0], { bindings: new Map(), augmenting: [], hasOutsideTypes: true });
      this.warmUpWhenIdle(sources.slice(Number(isIdle)));
    };
    if (sources.length > 0) setTimeout(warmUp, IDLE_MILLISECONDS).unref();
  }

  /** With nobody at the keyboard, no help will be asked for. */
  stopWarmingUp(): void {
    this.#warmsUp = false;
  }

  completeness(source: string): ReturnType<typeof completeness> {
    // In a console, an empty line ends a cell magic.
    if (source.trimStart().startsWith("%%")) return /\n\s*\n\s*$/.test(source) ? "complete" : "incomplete";
    return completeness(source);
  }

  complete(source: string, cursor: number, tables: LiveTables): Completions {
    const code = withoutTimeMagic(source);
    const inText = completeInText(code, cursor, tables);
    if (inText?.isSql) return inText;
    const fromTypes = complete(this.#workspace, this.#environment, code, cursor);
    // A string's type, such as that of `metricName`, knows better than the columns do.
    return inText && fromTypes.matches.length === 0 ? inText : fromTypes;
  }

  explain(source: string, cursor: number): string | undefined {
    return explain(this.#workspace, this.#environment, withoutTimeMagic(source), cursor);
  }

  transpileFile(path: string, format: ModuleFormat): string {
    return transpileFile(this.#workspace, path, format);
  }

  #prepare(source: string, before: Environment): PreparedCell | ErrorContent {
    const known = this.#prepared.get(before);
    const cell = known?.source === source ? known.cell : prepareCell(source, before, this.#workspace);
    this.#prepared.set(before, { source, cell });
    return cell;
  }

  /** Lets these cells be checked together, as far as none of them can change what another means. */
  #expect(sources: readonly string[], first: Environment): void {
    const specifiers: string[] = [];
    let before = first;
    for (const source of sources) {
      const cell = this.#prepare(source, before);
      if ("ename" in cell || cell.changesGlobals || cell.after.hasOutsideTypes) break;
      specifiers.push(cell.specifier);
      before = cell.after;
    }
    this.#workspace.expect(specifiers);
  }

  #step(source: string, before: Environment): Step {
    const refuse = (error: ErrorContent): Step => ({
      source,
      compilation: { error },
      before,
      after: before,
      isCertain: false,
    });
    const prepared = this.#prepare(source, before);
    if ("ename" in prepared) return refuse(prepared);
    const { parsed, linked, after, isTimed } = prepared;
    const known = after.hasOutsideTypes ? undefined : this.#passed.get(linked.text);
    if (known?.usesNodeTypes || prepared.needsNodeTypes) this.#workspace.addNodeTypes();
    const checked = known ? { verdict: known, isCertain: true } : this.#check(prepared);
    if ("ename" in checked) return refuse(checked);
    const { verdict, isCertain } = checked;
    if (!after.hasOutsideTypes) this.#passed.add(linked.text, verdict);
    const cell = { ...emitCell(parsed.code, new Set(verdict.importedTypes)), source, hints: verdict.hints, isTimed };
    return { source, compilation: { cell }, before, after, isCertain };
  }

  #check(cell: PreparedCell): { verdict: Verdict; isCertain: boolean } | ErrorContent {
    const { parsed, linked, specifier } = cell;
    const { program, file } = this.#workspace.openExpected(specifier) ?? this.#workspace.open(linked.text);
    const localFiles = program.getSourceFiles().filter(({ fileName }) => this.#workspace.isLocal(fileName));
    const fileError = importsFiles(parsed.file) ? firstFileError(program, localFiles) : undefined;
    if (fileError) return fileError;
    const errors = typeErrors(program, file).filter(({ start = 0 }) => start <= linked.code.text.length);
    if (errors.length > 0 && this.#workspace.addNodeTypes()) return this.#check(cell);
    if (errors.length > 0) return describeDiagnostics("TypeCheckError", errors, linked.code);
    const verdict = {
      importedTypes: [...importedTypes(program, file)],
      hints: forgottenAwaits(program, file),
      usesNodeTypes: this.#workspace.hasNodeTypes,
    };
    return { verdict, isCertain: localFiles.length === 0 };
  }
}

/** A file that is being edited should fail the cells that load it, not those that use what it gave earlier. */
function importsFiles({ statements }: ts.SourceFile): boolean {
  return statements
    .filter(ts.isImportDeclaration)
    .some(({ moduleSpecifier }) => /^["'][./]/.test(moduleSpecifier.getText()));
}

function firstFileError(program: ts.Program, files: ts.SourceFile[]): ErrorContent | undefined {
  for (const file of files) {
    const [syntaxError] = program.getSyntacticDiagnostics(file);
    if (syntaxError) return describeDiagnostics("SyntaxError", [syntaxError]);
    const errors = typeErrors(program, file);
    if (errors.length > 0) return describeDiagnostics("TypeCheckError", errors);
  }
  return undefined;
}
