import type { ColumnBatch, ColumnData, NumberColumn } from "../../core/plan/column-batch.js";
import type { BatchFunction } from "../../core/plan/expression.js";
import type { MapBatchesPlan } from "../../core/plan/plan.js";
import { valuesOf } from "../../core/values/column-values.js";
import type { RowFunction } from "../../query/functions/definition.js";
import type { Database } from "./database.js";

const MARK = /kindlab-script-error-(\d+)/;
const MAX_KEPT_ERRORS = 64;

let lastFunction = 0;
let lastError = 0;

/** Runs `mapBatches` nodes as SQL functions, and carries what they throw past DuckDB, which keeps only text. */
export class ScriptFunctions {
  readonly #names = new WeakMap<BatchFunction, Map<string, Promise<string>>>();
  readonly #rowFunctions = new Map<string, { name: string; defined: Promise<void> }>();
  readonly #thrown = new Map<number, unknown>();

  register(database: Database, { script, args }: MapBatchesPlan): Promise<string> {
    const types = args.map((arg) => arg.type);
    const bySignature = this.#names.get(script) ?? new Map<string, Promise<string>>();
    this.#names.set(script, bySignature);
    let name = bySignature.get(types.join());
    if (!name) {
      const text = `script${++lastFunction}`;
      name = database.define(text, types, script.type, this.#weakCaller(new WeakRef(script))).then(() => text);
      bySignature.set(types.join(), name);
    }
    return name;
  }

  /** The SQL name of a function-table entry's JavaScript. It can be called once `registered` resolves. */
  nameOf(database: Promise<Database>, form: RowFunction): string {
    const key = [form.name, form.returns, ...form.parameters].join();
    let known = this.#rowFunctions.get(key);
    if (!known) {
      const name = `script${++lastFunction}`;
      const computeBatch = form.isPure ? overDoubles : rowByRow;
      const compute = this.#caller((input) => computeBatch(form, input));
      known = {
        name,
        defined: database.then((it) => it.define(name, form.parameters, form.returns, compute, form)),
      };
      this.#rowFunctions.set(key, known);
    }
    return known.name;
  }

  registered(): Promise<unknown> {
    return Promise.all([...this.#rowFunctions.values()].map((it) => it.defined));
  }

  /** What a script threw, if that is why DuckDB failed, and otherwise `undefined`. */
  thrownFor(error: unknown): unknown {
    return this.#thrown.get(Number(MARK.exec(String(error))?.[1]));
  }

  /** DuckDB never forgets a function, so it holds the script weakly. A plan that calls it keeps it alive. */
  #weakCaller(script: WeakRef<BatchFunction>): BatchFunction["compute"] {
    return this.#caller((input) => (script.deref() as BatchFunction).compute(input));
  }

  /** Keeps what `compute` throws under a number, which is all that DuckDB's error must carry. */
  #caller(compute: BatchFunction["compute"]): BatchFunction["compute"] {
    return (input) => {
      try {
        return compute(input);
      } catch (error) {
        this.#thrown.set(++lastError, error);
        this.#thrown.delete(lastError - MAX_KEPT_ERRORS);
        throw new Error(`kindlab-script-error-${lastError}`);
      }
    };
  }
}

function rowByRow(form: RowFunction, { length, columns }: ColumnBatch): ColumnData {
  const inputs = columns.map(valuesOf);
  const values = Array.from({ length }, (_, row) => {
    const args = inputs.map((column) => column[row]);
    if (!form.isExact && args.includes(null)) return null;
    return form.compute(...(args as never[])) ?? null;
  });
  return { kind: "values", values };
}

function overDoubles(form: RowFunction, { length, columns }: ColumnBatch): ColumnData {
  const compute = form.compute as (first: number, second: number) => number;
  const [first, second = first] = columns as readonly NumberColumn[];
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = compute(first.values[row], second.values[row]);
  const nulls = first.nulls?.map((isNull, row) => isNull | (second.nulls?.[row] ?? 0)) ?? second.nulls;
  return { kind: "numbers", values, nulls };
}
