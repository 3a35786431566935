import type { ColumnBatch, ColumnData } from "../../plan/column-batch.js";
import type { BatchFunction } from "../../plan/expression.js";
import type { MapBatchesPlan } from "../../plan/plan.js";
import type { Database } from "./database.js";

const MARK = /kindlab-script-error-(\d+)/;
const MAX_KEPT_ERRORS = 64;

let lastFunction = 0;
let lastError = 0;

/** Runs `mapBatches` nodes as SQL functions, and carries what they throw past DuckDB, which keeps only text. */
export class ScriptFunctions {
  readonly #names = new WeakMap<BatchFunction, Map<string, Promise<string>>>();
  readonly #thrown = new Map<number, unknown>();

  register(database: Database, { script, args }: MapBatchesPlan): Promise<string> {
    const types = args.map((arg) => arg.type);
    const bySignature = this.#names.get(script) ?? new Map<string, Promise<string>>();
    this.#names.set(script, bySignature);
    let name = bySignature.get(types.join());
    if (!name) {
      const text = `script${++lastFunction}`;
      name = database.define(text, types, script.type, this.#caller(new WeakRef(script))).then(() => text);
      bySignature.set(types.join(), name);
    }
    return name;
  }

  /** What a script threw, if that is why DuckDB failed, and otherwise `undefined`. */
  thrownFor(error: unknown): unknown {
    return this.#thrown.get(Number(MARK.exec(String(error))?.[1]));
  }

  /** DuckDB never forgets a function, so it holds the script weakly. A plan that calls it keeps it alive. */
  #caller(script: WeakRef<BatchFunction>): (input: ColumnBatch) => ColumnData {
    return (input) => {
      try {
        return (script.deref() as BatchFunction).compute(input);
      } catch (error) {
        this.#thrown.set(++lastError, error);
        this.#thrown.delete(lastError - MAX_KEPT_ERRORS);
        throw new Error(`kindlab-script-error-${lastError}`);
      }
    };
  }
}
