import { host } from "../../host/index.js";
import { INSPECT } from "../../host/inspect.js";
import { invalidArgument } from "../errors/kindlab-error.js";
import { formatDouble } from "./format-double.js";
import { indexIn, onMissingKey } from "./missing-keys.js";

/** An ML vector, dense or sparse. */
export type Vector = DenseVector | SparseVector;

abstract class BaseVector {
  /** The value in one slot. A negative index counts from the end. */
  readonly [index: number]: number;

  abstract readonly size: number;

  /** The same as `size`. */
  get length(): number {
    return this.size;
  }

  /** Every slot's value, zeros included. */
  abstract toArray(): number[];

  /** The value in one slot. */
  get(index: number): number {
    if (!Number.isInteger(index) || index < -this.size || index >= this.size) {
      throw invalidArgument(`A vector of size ${this.size} has no slot ${index}.`);
    }
    return this.slot(index < 0 ? index + this.size : index);
  }

  /** @internal */
  protected abstract slot(index: number): number;

  /** How many slots are not zero. */
  numNonzeros(): number {
    return this.toArray().filter((value) => value !== 0).length;
  }

  /** The dot product with a vector of the same size. */
  dot(other: Vector | readonly number[]): number {
    const values = this.#sameSize(other);
    return this.toArray().reduce((sum, value, i) => sum + value * values[i], 0);
  }

  /** The squared distance to a vector of the same size. */
  squared_distance(other: Vector | readonly number[]): number {
    const values = this.#sameSize(other);
    return this.toArray().reduce((sum, value, i) => sum + (value - values[i]) ** 2, 0);
  }

  /** The p-norm; 2 gives the length. */
  norm(p: number): number {
    if (typeof p !== "number") throw invalidArgument("norm needs p, as in norm(2).");
    const sizes = this.toArray().map(Math.abs);
    if (p === Number.POSITIVE_INFINITY) return sizes.reduce((a, b) => Math.max(a, b), 0);
    return sizes.reduce((sum, size) => sum + size ** p, 0) ** (1 / p);
  }

  [Symbol.iterator](): Iterator<number> {
    return this.toArray()[Symbol.iterator]();
  }

  toJSON(): number[] {
    return this.toArray();
  }

  #sameSize(other: Vector | readonly number[]): number[] {
    const values = [...other];
    if (values.length !== this.size) {
      throw invalidArgument(`The vectors' sizes differ: ${this.size} and ${values.length}.`);
    }
    return values;
  }
}

onMissingKey(BaseVector.prototype, (vector, key) => {
  const index = indexIn(key);
  return index === undefined ? undefined : vector.get(index);
});

Object.defineProperty(BaseVector.prototype, INSPECT, {
  value(this: Vector): string {
    return this instanceof DenseVector ? `DenseVector(${this})` : `SparseVector${this}`;
  },
});

/**
 * A vector that holds a value for every slot.
 *
 * @example
 * new DenseVector([1, 0, 3]).toArray(); // [1, 0, 3]
 */
export class DenseVector extends BaseVector {
  readonly size: number;
  readonly values: readonly number[];

  constructor(values: Iterable<number>) {
    super();
    this.values = numbersOf(values);
    this.size = this.values.length;
  }

  toArray(): number[] {
    return [...this.values];
  }

  /** @internal */
  protected slot(index: number): number {
    return this.values[index];
  }

  override toString(): string {
    return `[${this.values.map(formatDouble)}]`;
  }
}

/**
 * A vector that holds only the slots named in `indices`. The others are zero.
 *
 * @example
 * new SparseVector(4, [1, 3], [5, 7]).toArray(); // [0, 5, 0, 7]
 */
export class SparseVector extends BaseVector {
  readonly indices: readonly number[];
  readonly values: readonly number[];

  constructor(
    readonly size: number,
    indices: Iterable<number>,
    values: Iterable<number>,
  ) {
    super();
    this.indices = numbersOf(indices);
    this.values = numbersOf(values);
    if (this.indices.length !== this.values.length) {
      throw invalidArgument(`A sparse vector has ${this.indices.length} indices but ${this.values.length} values.`);
    }
    if (this.indices.some((index, i, all) => isMisplaced(index, all[i - 1] ?? -1, size))) {
      throw invalidArgument(`A sparse vector's indices must rise, from 0 to below its size, ${size}.`);
    }
  }

  toArray(): number[] {
    const array = new Array<number>(this.size).fill(0);
    for (const [i, index] of this.indices.entries()) array[index] = this.values[i];
    return array;
  }

  /** @internal */
  protected slot(index: number): number {
    let low = 0;
    let high = this.indices.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.indices[middle] < index) low = middle + 1;
      else high = middle;
    }
    return this.indices[low] === index ? this.values[low] : 0;
  }

  override toString(): string {
    return `(${this.size},[${this.indices}],[${this.values.map(formatDouble)}])`;
  }
}

function isMisplaced(index: number, previous: number, size: number): boolean {
  return !Number.isInteger(index) || index <= previous || index >= size;
}

function numbersOf(values: Iterable<number>): number[] {
  const numbers = [...values];
  const wrong = numbers.findIndex((value) => typeof value !== "number");
  if (wrong >= 0) throw invalidArgument(`A vector holds numbers only, but was given ${host.inspect(numbers[wrong])}.`);
  return numbers;
}

/** A sparse vector's values by their slots. */
type Slots = Record<number, number> | ReadonlyMap<number, number> | readonly (readonly number[])[];

function pairsOf(slots: Slots): (readonly number[])[] {
  if (slots instanceof Map) return [...slots];
  if (!Array.isArray(slots)) return Object.entries(slots).map(([index, value]) => [Number(index), value]);
  if (slots.every((pair) => Array.isArray(pair) && pair.length === 2)) return [...slots];
  throw invalidArgument("A sparse vector needs its indices and their values, or pairs of an index and a value.");
}

export function isVector(value: unknown): value is Vector {
  return value instanceof BaseVector;
}

/**
 * Makes vectors.
 *
 * @example
 * Vectors.dense([1, 0, 3]);
 * Vectors.sparse(3, [0, 2], [1, 3]);
 * Vectors.sparse(3, { 0: 1, 2: 3 });
 */
export const Vectors = {
  dense(...values: number[] | [Iterable<number>]): DenseVector {
    const isList = values.length === 1 && typeof values[0] === "object";
    return new DenseVector((isList ? values[0] : values) as Iterable<number>);
  },

  sparse(size: number, indices: readonly number[] | Slots, values?: readonly number[]): SparseVector {
    if (values) return new SparseVector(size, indices as readonly number[], values);
    const pairs = pairsOf(indices as Slots).sort(([a], [b]) => a - b);
    return new SparseVector(
      size,
      pairs.map(([index]) => index),
      pairs.map(([, value]) => value),
    );
  },

  zeros(size: number): DenseVector {
    return new DenseVector(new Float64Array(size));
  },
};
