import { inspect } from "node:util";
import { KindlabError } from "../errors/kindlab-error.js";
import { didYouMean } from "../errors/nearest-names.js";

// biome-ignore lint/suspicious/noExplicitAny: a column's type is known only at run time, and `row.Sales * 2` must compile.
export type Value = any;

/**
 * One row. It reads as a plain object, and also by position, since names can repeat.
 *
 * @example
 * const [row] = await df.select("Store", "Sales").take(1);
 * row.Sales;
 * row.get(1);
 * const [store, sales] = row;
 */
export interface Row extends Iterable<Value> {
  [name: string]: Value;
  /** The value at a position, or under a name. */
  get(key: number | string): Value;
  /** The values, in order. */
  toArray(): Value[];
  /** The values by name, as a plain object. With `recursive`, rows inside it are converted too. */
  asDict(recursive?: boolean): Record<string, Value>;
}

class RowObject implements Row {
  [name: string]: Value;
  readonly #names: readonly string[];
  readonly #values: readonly unknown[];

  constructor(names: readonly string[], values: readonly unknown[]) {
    this.#names = names;
    this.#values = values;
  }

  static namesOf(row: RowObject): readonly string[] {
    return row.#names;
  }

  static valuesOf(row: RowObject): readonly unknown[] {
    return row.#values;
  }

  get(key: number | string): Value {
    const index = typeof key === "number" ? key : this.#names.indexOf(key);
    if (
      typeof key === "number"
        ? Number.isInteger(key) && key >= -this.#values.length && key < this.#values.length
        : index >= 0
    ) {
      return this.#values.at(index);
    }
    const advice = typeof key === "string" ? didYouMean(key, this.#names) : "";
    throw new KindlabError("FIELD_NOT_FOUND", `A row of ${this.#names.join(", ")} has no field ${key}.${advice}`);
  }

  toArray(): Value[] {
    return [...this.#values];
  }

  asDict(recursive = false): Record<string, Value> {
    return Object.fromEntries(
      this.#names.map((name, i) => [name, recursive ? plain(this.#values[i]) : this.#values[i]]),
    );
  }

  [Symbol.iterator](): Iterator<Value> {
    return this.#values[Symbol.iterator]();
  }

  toString(): string {
    return inspect(this);
  }

  [inspect.custom](depth: number, options: object): string {
    const show = (value: unknown): string =>
      inspect(value, { ...options, depth, breakLength: Number.POSITIVE_INFINITY });
    return `Row(${this.#names.map((name, i) => `${name}=${show(this.#values[i])}`).join(", ")})`;
  }
}

function plain(value: unknown): unknown {
  if (isRow(value)) return RowObject.prototype.asDict.call(value, true);
  return Array.isArray(value) ? value.map(plain) : value;
}

/** PySpark users write `row[0]`. The getters are on the prototype, so a row's own keys stay its names. */
function allowPositions(count: number): void {
  for (let index = count - 1; index >= 0 && !Object.hasOwn(RowObject.prototype, index); index--) {
    Object.defineProperty(RowObject.prototype, index, {
      get(this: RowObject): unknown {
        return RowObject.valuesOf(this)[index];
      },
    });
  }
}

/** A function that makes rows with these names. Where a name repeats, it reads as its first column. */
export function rowMaker(names: readonly string[]): (values: readonly unknown[]) => Row {
  allowPositions(names.length);
  const firsts = [...new Set(names)].map((name) => names.indexOf(name));
  // Assignment is far faster, but would meet the prototype's getters under these names.
  const canAssign = !names.some((name) => name === "__proto__" || /^\d+$/.test(name));
  return (values) => {
    const row = new RowObject(names, values);
    for (const i of firsts) {
      if (canAssign) row[names[i]] = values[i];
      else Object.defineProperty(row, names[i], { value: values[i], enumerable: true, writable: true });
    }
    return row;
  };
}

export function isRow(value: unknown): value is Row {
  return value instanceof RowObject;
}

/** A row's names by position. Unlike its keys, they keep their order and their repeats. */
export function namesOfRow(row: Row): readonly string[] {
  return RowObject.namesOf(row as RowObject);
}

/**
 * Makes a row from named values.
 *
 * @example
 * spark.createDataFrame([Row({ name: "tea", price: 2.5 })]);
 */
export const Row = function Row(fields: Record<string, unknown>): Row {
  return rowMaker(Object.keys(fields))(Object.values(fields));
} as { (fields: Record<string, unknown>): Row; new (fields: Record<string, unknown>): Row };

Row.prototype = RowObject.prototype;
