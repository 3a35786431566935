import { inspect } from "node:util";
import { invalidArgument } from "../errors/kindlab-error.js";
import { formatDouble } from "./format-double.js";

/** An ML vector, dense or sparse. */
export type Vector = DenseVector | SparseVector;

abstract class BaseVector {
  abstract readonly size: number;

  /** Every slot's value, zeros included. */
  abstract toArray(): number[];

  /** The value in one slot. */
  get(index: number): number {
    if (!Number.isInteger(index) || index < -this.size || index >= this.size) {
      throw invalidArgument(`A vector of size ${this.size} has no slot ${index}.`);
    }
    return this.toArray().at(index) as number;
  }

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
    if (values.length !== this.size)
      throw invalidArgument(`The vectors' sizes differ: ${this.size} and ${values.length}.`);
    return values;
  }
}

Object.defineProperty(BaseVector.prototype, inspect.custom, {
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
    if (
      this.indices.some((index, i, all) => !Number.isInteger(index) || index <= (all[i - 1] ?? -1) || index >= size)
    ) {
      throw invalidArgument(`A sparse vector's indices must rise, from 0 to below its size, ${size}.`);
    }
  }

  toArray(): number[] {
    const array = new Array<number>(this.size).fill(0);
    for (const [i, index] of this.indices.entries()) array[index] = this.values[i];
    return array;
  }

  override toString(): string {
    return `(${this.size},[${this.indices}],[${this.values.map(formatDouble)}])`;
  }
}

function numbersOf(values: Iterable<number>): number[] {
  const numbers = [...values];
  const wrong = numbers.findIndex((value) => typeof value !== "number");
  if (wrong >= 0) throw invalidArgument(`A vector holds numbers only, but was given ${inspect(numbers[wrong])}.`);
  return numbers;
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
    return new DenseVector(typeof values[0] === "object" ? values[0] : (values as number[]));
  },

  sparse(size: number, indices: readonly number[] | Record<number, number>, values?: readonly number[]): SparseVector {
    if (Array.isArray(indices)) return new SparseVector(size, indices, values ?? []);
    return new SparseVector(size, Object.keys(indices).map(Number), Object.values(indices));
  },

  zeros(size: number): DenseVector {
    return new DenseVector(new Float64Array(size));
  },
};
