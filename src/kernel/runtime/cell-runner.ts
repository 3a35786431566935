import { setImmediate } from "node:timers/promises";
import { toMimeBundle } from "../../../kernel-lib/runtime/display/display.js";
import { notify } from "../../../kernel-lib/runtime/display/notice.js";
import { interrupt } from "../../../kernel-lib/runtime/interrupt.js";
import { shutDown } from "../../../kernel-lib/runtime/shutdown.js";
import type { ErrorContent } from "../../protocol/content.js";
import { type CellContext, CONTEXT, type CompiledCell } from "../compiled-cell.js";
import type { Remote } from "../rpc.js";
import type { OutputService } from "../server/thread.js";
import { AwaitGuard } from "./await-guard.js";
import { bundleToJson } from "./capture-output.js";
import { CommHub } from "./comm-hub.js";
import { lastExpression } from "./last-expression.js";
import { who, whos } from "./list-variables.js";
import { type LiveTables, liveTables } from "./live-tables.js";
import type { ModuleLoader } from "./module-loader.js";
import { Scope } from "./scope.js";
import { runCommand } from "./shell.js";
import { type Place, Tracebacks } from "./tracebacks.js";

export interface Outcome {
  /** The display of the last expression, as JSON. */
  result?: string;
  error?: ErrorContent;
  /** The variables whose declarations ran. */
  assigned: string[];
  tables?: LiveTables;
}

/** Runs compiled cells on the main thread, one at a time. */
export class CellRunner {
  readonly comms: CommHub;
  readonly #loader: ModuleLoader;
  readonly #output: Remote<OutputService>;
  readonly #scope: Scope;
  readonly #guard = new AwaitGuard();
  readonly #tracebacks = new Tracebacks();
  readonly #lastExpressions = new WeakMap<object, string | undefined>();
  readonly #held: Promise<unknown>[] = [];
  /** The variables that `%who` lists: those that cells have given a value, but for imports. */
  readonly #listed = new Set<string>();
  #abandonCell: (() => void) | undefined;
  /** How many cells have been run. */
  runs = 0;

  constructor(loader: ModuleLoader, output: Remote<OutputService>) {
    this.#loader = loader;
    this.#output = output;
    this.comms = new CommHub(output);
    this.#scope = new Scope({ require: loader.require, __dirname: loader.folder });
  }

  get isRunning(): boolean {
    return this.#abandonCell !== undefined;
  }

  hold(work: Promise<unknown>): void {
    if (this.isRunning) this.#held.push(work);
  }

  preload(): void {
    this.#loader.preload();
  }

  /** Passes on a front end's message. Without `data`, the front end has closed the comm. */
  commMessage(id: string, data?: Record<string, unknown>): void {
    this.comms.deliver(id, data);
  }

  /** Says that a front end has sent a cell, which has yet to be compiled. */
  cellSent(isAttended: boolean): void {
    this.comms.noteCell(isAttended);
  }

  codeOf(value: unknown): string | undefined {
    const variable = Object.entries(this.#scope.values()).find(([, held]) => held === value);
    return variable?.[0] ?? this.#lastExpressions.get(Object(value));
  }

  /** `label` is how tracebacks name the cell. */
  async run(cell: CompiledCell, label: string): Promise<Outcome> {
    this.runs++;
    const place: Place = { label, source: cell.source, line: 1 };
    const assigned = new Set<string>();
    for (const message of cell.hints ?? []) notify({ level: "hint", message });
    const reportTime = cell.isTimed ? startClock() : undefined;
    const outcome = await new Promise<Omit<Outcome, "assigned">>((resolve) => {
      const fail = (thrown: unknown): void => resolve({ error: this.#tracebacks.describe(thrown, place) });
      this.#abandonCell = () => fail(Object.assign(new Error("The cell was interrupted."), { name: "Interrupted" }));
      this.#evaluate(cell, place, assigned).then((result) => resolve({ result }), fail);
    });
    this.#abandonCell = undefined;
    reportTime?.();
    // Node reports unhandled rejections after this turn, and they belong under this cell.
    await setImmediate();
    await this.#output.call("flush");
    return {
      ...outcome,
      assigned: [...assigned],
      tables: this.#loader.library && liveTables(this.#loader.library, this.#scope.values()),
    };
  }

  /** Abandons the running cell, and cancels the library's work. Code that never yields has been stopped by then. */
  interrupt(): void {
    if (this.#abandonCell) this.#guard.abandonAll();
    this.#abandonCell?.();
    interrupt();
  }

  /** Reports an error that no cell is waiting for. */
  reportStray(heading: string, thrown: unknown): void {
    this.#output.tell("write", "stderr", `${heading} ${this.#tracebacks.describe(thrown).traceback.join("\n")}\n`);
  }

  async exit(): Promise<void> {
    interrupt();
    await shutDown();
    process.exit(0);
  }

  #listedValues(): Record<string, unknown> {
    return Object.fromEntries(Object.entries(this.#scope.values()).filter(([name]) => this.#listed.has(name)));
  }

  async #evaluate(cell: CompiledCell, place: Place, assigned: Set<string>): Promise<string | undefined> {
    const context: CellContext = {
      at: (line) => {
        place.line = line;
      },
      declared: (...names) => {
        for (const name of names) {
          assigned.add(name);
          if (cell.imports.includes(name)) this.#listed.delete(name);
          else this.#listed.add(name);
        }
      },
      importNames: (specifier, names) => this.#loader.importNames(specifier, names),
      import: (specifier) => this.#loader.import(specifier),
      guard: (awaited) => this.#guard.guard(awaited),
      guardEach: (items) => this.#guard.guardEach(items),
      shell: (texts, values) => runCommand(texts, values, (text) => this.#output.call("write", "stdout", text)),
      who: (types) => console.log(who(this.#listedValues(), types)),
      whos: (types) => console.log(whos(this.#listedValues(), types, this.#loader.library)),
      meta: { url: this.#loader.cellUrl, dirname: this.#loader.folder },
    };
    await this.#guard.guard(this.#loader.preloading);
    this.#scope.declare(cell.variables);
    const script = this.#tracebacks.register(cell, place.label);
    const code = `async (${CONTEXT}) => {${cell.body}\n}\n//# sourceURL=${script}`;
    const value = await (this.#scope.evaluate(code) as (context: CellContext) => Promise<unknown>)(context);
    await Promise.allSettled(this.#held.splice(0));
    this.#lastExpressions.set(Object(value), lastExpression(cell.source, place.line));
    return value === undefined ? undefined : bundleToJson({ data: await toMimeBundle(value) });
  }
}

/** For `%%time`. The processor's time counts every thread, so it can exceed the clock's. */
function startClock(): () => void {
  const started = performance.now();
  const used = process.cpuUsage();
  const format = (milliseconds: number): string =>
    milliseconds < 1000 ? `${milliseconds.toFixed(0)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
  return () => {
    const { user, system } = process.cpuUsage(used);
    console.log(`Wall time: ${format(performance.now() - started)}, CPU time: ${format((user + system) / 1000)}`);
  };
}
