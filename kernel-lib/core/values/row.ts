import { host } from "../../host/index.js";
import { INSPECT } from "../../host/inspect.js";
import { invalidArgument, KindlabError } from "../errors/kindlab-error.js";
import { didYouMean } from "../errors/nearest-names.js";
import { DenseMatrix } from "./matrix.js";
import { isVector } from "./vector.js";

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
  asDict(recursive?: boolean | { recursive: boolean }): Record<string, Value>;
}

class RowObject implements Row {
  [name: string]: Value;
  readonly #names: readonly string[];
  readonly #values: readonly unknown[];

  constructor(names: readonly string[], values: readonly unknown[]) {
    this.#names = names;
    this.#values = values;
  }

  /** What holds a row's values: itself, unless it is also a function. */
  static #holder(row: RowObject): RowObject {
    return #values in row ? row : (rowsOfFactories.get(row) as RowObject);
  }

  static namesOf(row: RowObject): readonly string[] {
    return RowObject.#holder(row).#names;
  }

  static valuesOf(row: RowObject): readonly unknown[] {
    return RowObject.#holder(row).#values;
  }

  get(key: number | string): Value {
    const names = RowObject.namesOf(this);
    const index = typeof key === "number" ? key : names.indexOf(key);
    const first = typeof key === "number" ? -names.length : 0;
    if (Number.isInteger(index) && index >= first && index < names.length) return RowObject.valuesOf(this).at(index);
    const advice = typeof key === "string" ? didYouMean(key, names) : "";
    throw new KindlabError("FIELD_NOT_FOUND", `A row of ${names.join(", ")} has no field ${key}.${advice}`);
  }

  toArray(): Value[] {
    return [...RowObject.valuesOf(this)];
  }

  asDict(recursive: boolean | { recursive: boolean } = false): Record<string, Value> {
    const isRecursive = typeof recursive === "object" ? recursive?.recursive : recursive;
    const values = isRecursive ? RowObject.valuesOf(this).map(plain) : RowObject.valuesOf(this);
    return Object.fromEntries(RowObject.namesOf(this).map((name, i) => [name, values[i]]));
  }

  [Symbol.iterator](): Iterator<Value> {
    return RowObject.valuesOf(this)[Symbol.iterator]();
  }

  toString(): string {
    return host.inspect(this);
  }

  [INSPECT](depth: number, options: object): string {
    const values = RowObject.valuesOf(this);
    const show = (value: unknown): string =>
      host.inspect(value, { ...options, depth, breakLength: Number.POSITIVE_INFINITY });
    const fields = RowObject.namesOf(this).map((name, i) => `${name}=${show(values[i])}`);
    return `Row(${fields.join(", ")})`;
  }
}

const rowsOfFactories = new WeakMap<object, Row>();

function plain(value: unknown): unknown {
  if (isRow(value)) return RowObject.prototype.asDict.call(value, true);
  return Array.isArray(value) ? value.map(plain) : value;
}

/** PySpark users write `row[0]` and `row[-1]`. The getters are on the prototype, so a row's own keys stay its names. */
function allowPositions(count: number): void {
  for (let index = count - 1; index >= 0 && !Object.hasOwn(RowObject.prototype, index); index--) {
    for (const position of [index, -index - 1]) {
      Object.defineProperty(RowObject.prototype, position, {
        get(this: RowObject): unknown {
          return RowObject.valuesOf(this).at(position);
        },
      });
    }
  }
}

const FIELD: PropertyDescriptor = { enumerable: true, writable: true, configurable: true };

/** A function that makes rows with these names. Where a name repeats, it reads as its first column. */
export function rowMaker(names: readonly string[]): (values: readonly unknown[]) => Row {
  allowPositions(names.length);
  const firsts = [...new Set(names)].map((name) => names.indexOf(name));
  // Assignment is far faster, but would meet the prototype's getters under these names.
  const canAssign = !names.some((name) => name === "__proto__" || /^-?\d+$/.test(name));
  return (values) => {
    const row = new RowObject(names, values);
    for (const i of firsts) {
      if (canAssign) row[names[i]] = values[i];
      else Object.defineProperty(row, names[i], { ...FIELD, value: values[i] });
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

/** `Row("name", "age")`: a row of text, which as in PySpark also makes rows that have those names. */
export interface RowFactory extends Row {
  (...values: unknown[]): Row;
  new (...values: unknown[]): Row;
}

export interface RowConstructor {
  (...names: [string, ...string[]]): RowFactory;
  (...values: unknown[]): Row;
  (fields: Record<string, unknown>): Row;
  new (...names: [string, ...string[]]): RowFactory;
  new (...values: unknown[]): Row;
  new (fields: Record<string, unknown>): Row;
}

function factoryOf(row: Row, names: readonly string[]): Row {
  const makeRow = rowMaker(names);
  function factory(...values: unknown[]): Row {
    if (values.length === names.length) return makeRow(values);
    throw invalidArgument(`A row of ${names.join(", ")} needs ${names.length} values, not ${values.length}.`);
  }
  rowsOfFactories.set(factory, row);
  Reflect.deleteProperty(factory, "name");
  Reflect.deleteProperty(factory, "length");
  Object.defineProperty(factory, "toJSON", { value: () => row });
  return Object.assign(Object.setPrototypeOf(factory, RowObject.prototype), row);
}

/** Whether the arguments are one object of named values. `objects.map(Row)` passes an index and the array too. */
function holdsFields(args: readonly Value[]): boolean {
  const [first, index, array] = args;
  const isAlone = args.length === 1 || (args.length === 3 && Array.isArray(array) && array[index] === first);
  const isOneValue = isVector(first) || first instanceof DenseMatrix;
  return isAlone && !isOneValue && Object.prototype.toString.call(first) === "[object Object]";
}

/**
 * Makes a row from named values, or from values alone, whose names are then `_1`, `_2` and so on.
 *
 * @example
 * spark.createDataFrame([Row({ name: "tea", price: 2.5 })]);
 * spark.createDataFrame([Row("tea", 2.5)], ["name", "price"]);
 * const Item = Row("name", "price");
 * spark.createDataFrame([Item("tea", 2.5)]);
 */
export const Row = function Row(...values: Value[]): Row {
  if (holdsFields(values)) return rowMaker(Object.keys(values[0]))(Object.values(values[0]));
  const row = rowMaker(values.map((_, i) => `_${i + 1}`))(values);
  const couldBeNames = values.length > 0 && values.every((value) => typeof value === "string");
  return couldBeNames ? factoryOf(row, values) : row;
} as RowConstructor;

Row.prototype = RowObject.prototype;
