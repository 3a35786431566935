import { copyOfDate } from "../../core/values/date-kinds.js";
import { isDate } from "../../core/values/is-date.js";
import { isRow, namesOfRow, type Row, rowMaker } from "../../core/values/row.js";
import { DenseVector, SparseVector } from "../../core/values/vector.js";
import { hidingNames, watchPositions } from "../../frame/verbs/hidden-positions.js";

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/**
 * Items that a function may change freely, as PySpark's pickling gives each task its own. They keep their classes, and
 * what they share with each other. An object that cannot be rebuilt from its fields is passed on as it is.
 */
export function copyItems<T>(items: readonly T[]): readonly T[] {
  if (!items.some(isObject)) return items;
  const copier = new Copier();
  return items.map((item) => copier.copy(item));
}

class Copier {
  readonly #copies = new Map<object, object>();
  /** Shallow copies that still hold the original's parts. A list, since a long chain would overflow the stack. */
  readonly #unfinished: object[] = [];

  copy<T>(item: T): T {
    if (!isObject(item)) return item;
    // The usual item, a pair or a split line, needs no bookkeeping.
    if (Array.isArray(item) && !item.some(isObject) && hasOnlyElements(item)) return item.slice() as T;
    const copy = this.#start(item);
    for (let next = this.#unfinished.pop(); next; next = this.#unfinished.pop()) this.#finish(next);
    return copy as T;
  }

  /** A copy whose parts may still be the original's, until `#finish` has seen it. */
  #start(value: unknown): unknown {
    if (!isObject(value)) return value;
    let copy = this.#copies.get(value);
    if (copy) return copy;
    copy = isRow(value) ? this.#copyOfRow(value) : copyOfLeaf(value);
    if (!copy) {
      copy = shallowCopy(value);
      if (copy !== value) this.#unfinished.push(copy);
    }
    this.#copies.set(value, copy);
    return copy;
  }

  #copyOfRow(row: Row): Row {
    const names = namesOfRow(row);
    const { makeRow, hidesPositions } = shapeOf(names);
    const copy = makeRow(Array.from(row, (value) => this.#start(value)));
    this.#copies.set(row, copy);
    // A field that was assigned to is held apart from the row's values.
    for (const key of Object.keys(row)) {
      const field = this.#start(row[key]);
      if (copy[key] !== field) copy[key] = field;
    }
    return hidesPositions ? watchPositions([copy], names)[0] : copy;
  }

  #finish(copy: object): void {
    if (copy instanceof Map) {
      const entries = [...copy];
      copy.clear();
      for (const [key, value] of entries) copy.set(this.#start(key), this.#start(value));
    } else if (copy instanceof Set) {
      const members = [...copy];
      copy.clear();
      for (const member of members) copy.add(this.#start(member));
    } else if (Array.isArray(copy)) {
      for (let i = 0; i < copy.length; i++) {
        if (isObject(copy[i])) copy[i] = this.#start(copy[i]);
      }
    } else {
      const fields = copy as Fields;
      // Reflect.set passes over a field that is read-only.
      for (const key of Object.keys(fields)) {
        if (isObject(fields[key])) Reflect.set(fields, key, this.#start(fields[key]));
      }
    }
  }
}

interface RowShape {
  makeRow: (values: readonly unknown[]) => Row;
  hidesPositions: boolean;
}

const shapes = new WeakMap<readonly string[], RowShape>();

function shapeOf(names: readonly string[]): RowShape {
  let shape = shapes.get(names);
  if (!shape) {
    shape = { makeRow: rowMaker(names), hidesPositions: hidingNames(names).length > 0 };
    shapes.set(names, shape);
  }
  return shape;
}

/** Not so of a regular expression's match, which also has `index` and `groups`. */
const hasOnlyElements = (array: readonly unknown[]): boolean => Object.values(array).length === array.length;

/** A copy of an object that holds no others. */
function copyOfLeaf(value: object): object | undefined {
  if (Array.isArray(value)) return undefined;
  if (isDate(value)) return Object.getPrototypeOf(value) === Date.prototype ? copyOfDate(value) : value;
  if (value instanceof DenseVector) return new DenseVector(value.values);
  if (value instanceof SparseVector) return new SparseVector(value.size, value.indices, value.values);
  // A subclass's own `slice` may share the memory, as that of Node's buffers does. This one copies any typed array.
  return isTypedArray(value) ? Uint8Array.prototype.slice.call(value) : undefined;
}

const isTypedArray = (value: object): boolean => ArrayBuffer.isView(value) && "BYTES_PER_ELEMENT" in value;

/** The object itself, if a copy of its fields would not work as it does. */
function shallowCopy(value: object): object {
  if (Array.isArray(value)) return hasOnlyElements(value) ? value.slice() : Object.assign(value.slice(), value);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Map.prototype) {
    return Reflect.ownKeys(value).length > 0 ? value : new Map(value as Map<unknown, unknown>);
  }
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  // A function among the fields may be bound to the original.
  if (Object.values(value).some((field) => typeof field === "function" && !isRow(field))) return value;
  if (prototype === Object.prototype) return { ...value };
  if (Object.isFrozen(value) || hasHiddenState(value, prototype)) return value;
  // Descriptors are slow, and only a field that is not enumerable needs them.
  if (Object.getOwnPropertyNames(value).length === Object.keys(value).length) {
    return Object.assign(Object.create(prototype), value);
  }
  return Object.create(prototype, Object.getOwnPropertyDescriptors(value));
}

/** In a class's source: a private field, as written or as compiled for an older JavaScript. */
const PRIVATE_FIELD = /\.#[\p{L}_$]|\.set\(this\b|PrivateField/u;

const hidingClasses = new WeakMap<object, boolean>();

/** Whether an instance is more than its fields: it is built in, has private fields, or owns a resource, as a tensor does. */
function hasHiddenState(instance: object, prototype: object | null): boolean {
  if (prototype === null) return false;
  let hides = hidingClasses.get(prototype);
  if (hides === undefined) {
    hides = Object.prototype.toString.call(instance) !== "[object Object]" || "dispose" in instance;
    for (let level: object | null = prototype; level && !hides; level = Object.getPrototypeOf(level)) {
      hides = PRIVATE_FIELD.test(String(level.constructor));
    }
    hidingClasses.set(prototype, hides);
  }
  return hides;
}
