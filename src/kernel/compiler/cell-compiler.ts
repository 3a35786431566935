import { setImmediate } from "node:timers/promises";
import type { ErrorContent } from "../../protocol/content.js";
import type { CompiledCell } from "../compiled-cell.js";
import type { LiveTables } from "../runtime/live-tables.js";
import { LibraryExports } from "./advice/library-exports.js";
import { type Completions, explain } from "./assist/assist.js";
import { completeCell } from "./assist/complete-cell.js";
import { withImportInText } from "./assist/complete-imports.js";
import { CellChecker } from "./cell-checker.js";
import { emitCell } from "./emit/emit-cell.js";
import type { Widening } from "./leniency/widening.js";
import { PassedChecks } from "./passed-checks.js";
import { expandCommands } from "./prepare/command-lines.js";
import { type Environment, withUnknownType } from "./prepare/link-cell.js";
import { isSqlCell, withoutTimeMagic } from "./prepare/magics.js";
import { completeness } from "./prepare/parse-cell.js";
import { prepareCell } from "./prepare/prepare-cell.js";
import { type ModuleFormat, transpileFile } from "./transpile-file.js";
import { Workspace } from "./workspace.js";

export type Compilation = { cell: CompiledCell; error?: undefined } | { cell?: undefined; error: ErrorContent };

type Preparation = ReturnType<typeof prepareCell>;

/** One cell, compiled in the environment `before`. */
interface Step {
  source: string;
  compilation: Compilation;
  before: Environment;
  /** The environment if the cell runs to its end. */
  after: Environment;
  /** The variables to which it assigns a value of another type. */
  retyped?: ReadonlySet<string>;
  /** False if a cell that runs first could change the outcome, by writing a file or installing a package. */
  isCertain: boolean;
}

const WARM_UP_CELLS = [
  "const numbers = [1, 2].map((n) => n + 1); await numbers;",
  'import * as library from "kindlab"; import * as ml from "kindlab/ml"; Object.keys({ library, ml });',
  "process.version;",
];
const IDLE_MILLISECONDS = 400;
/** A wider type can bring the next error to light, and each costs another check. */
const MAX_WIDENINGS = 4;

/** Checks and compiles a notebook's cells, each against those that ran before it. */
export class CellCompiler {
  readonly #workspace: Workspace;
  readonly #library: LibraryExports;
  readonly #checker: CellChecker;
  readonly #passed: PassedChecks;
  #environment: Environment = { bindings: new Map(), augmenting: [] };
  #current: Step | undefined;
  /** The step that was compiled ahead of its turn from each environment. */
  readonly #ahead = new WeakMap<Environment, Step>();
  readonly #prepared = new WeakMap<Environment, { source: string; cell: Preparation }>();
  /** Counts requests, so that idle work can tell when it has been overtaken. */
  #requests = 0;
  #warmsUp = true;

  constructor(folder: string, cacheFolder: string) {
    this.#passed = new PassedChecks(cacheFolder);
    this.#workspace = new Workspace(folder);
    this.#library = new LibraryExports(this.#workspace);
    this.#checker = new CellChecker(this.#workspace, this.#library);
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
    const { compilation, before, after, retyped = [] } = this.#current ?? {};
    if (!compilation?.cell || !before || !after) return;
    const bindings = new Map(after.bindings);
    for (const name of compilation.cell.variables.filter((variable) => !assigned.includes(variable))) {
      const earlier = before.bindings.get(name);
      if (earlier) bindings.set(name, earlier);
      else bindings.delete(name);
    }
    // The cell may have failed before such an assignment, or after it.
    for (const name of [...retyped].filter((it) => bindings.get(it) === after.bindings.get(it))) {
      bindings.set(name, { cell: this.#workspace.keep(withUnknownType(name)), kind: "let" });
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
      this.warmUpWhenIdle(isIdle ? sources.slice(1) : sources);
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
    return completeness(expandCommands(source, (name) => this.#environment.bindings.has(name)));
  }

  /** With `addsImports`, the front end adds the import of the match that is chosen. */
  complete(source: string, cursor: number, tables: LiveTables, addsImports = false): Completions {
    const sources = { workspace: this.#workspace, environment: this.#environment, library: this.#library, tables };
    const completions = completeCell(source, cursor, sources);
    return addsImports ? completions : withImportInText(completions, source, cursor);
  }

  explain(source: string, cursor: number): string | undefined {
    return explain(this.#workspace, this.#environment, withoutTimeMagic(source), cursor);
  }

  transpileFile(path: string, format: ModuleFormat): string {
    return transpileFile(this.#workspace, path, format);
  }

  #prepare(source: string, before: Environment): Preparation {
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
      if (!("linked" in cell) || cell.changesGlobals || cell.after.hasOutsideTypes) break;
      specifiers.push(cell.specifier);
      before = cell.after;
    }
    this.#workspace.expect(specifiers);
  }

  /** A cell that is sound TypeScript is taken as that. Only in another can a line be a command. */
  #step(source: string, before: Environment): Step {
    const plain = this.#stepOfCode(source, before);
    if (plain.compilation.cell || isSqlCell(withoutTimeMagic(source))) return plain;
    const code = expandCommands(source, (name) => before.bindings.has(name));
    if (code === source) return plain;
    const step = this.#stepOfCode(code, before);
    const { cell } = step.compilation;
    return { ...step, source, compilation: cell ? { cell: { ...cell, source } } : step.compilation };
  }

  #stepOfCode(source: string, before: Environment, widenings: readonly Widening[] = []): Step {
    const refuse = (error: ErrorContent): Step => ({
      source,
      compilation: { error },
      before,
      after: before,
      isCertain: false,
    });
    const prepared =
      widenings.length > 0 ? prepareCell(source, before, this.#workspace, widenings) : this.#prepare(source, before);
    if ("ename" in prepared) return refuse(prepared);
    if ("errors" in prepared) return refuse(this.#checker.syntaxError(prepared));
    const { parsed, linked, after, isTimed } = prepared;
    const known = after.hasOutsideTypes ? undefined : this.#passed.get(linked.text);
    if (known?.usesNodeTypes || prepared.needsNodeTypes) this.#workspace.addNodeTypes();
    const mayWiden = widenings.length < MAX_WIDENINGS;
    const checked = known ? { verdict: known, isCertain: true } : this.#checker.check(prepared, mayWiden);
    if ("ename" in checked) return refuse(checked);
    if ("insertions" in checked) return this.#stepOfCode(source, before, [...widenings, checked]);
    const { verdict, isCertain } = checked;
    if (!after.hasOutsideTypes) this.#passed.add(linked.text, verdict);
    const cell = { ...emitCell(parsed.code, verdict), source, hints: verdict.hints, isTimed };
    return { source, compilation: { cell }, before, after, retyped: linked.retyped, isCertain };
  }
}
