import { host } from "../../../host/index.js";

// Thrift's compact protocol, in which Parquet writes its footer and its page headers. A field keeps its type, so that
// a struct can be changed and written again without knowing the rest of it.

export const TYPE = {
  true: 1,
  false: 2,
  byte: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  struct: 12,
};

/** A header's low four bits hold a type. Its high four hold a field's distance from the last, or a list's length. */
const TYPE_BITS = 0x0f;
/** In place of the length of a list, which then follows the header. */
const LONG_LIST = 15;
const DOUBLE_BYTES = 8;

export interface ThriftList {
  readonly type: number;
  readonly items: ThriftValue[];
}

export type ThriftValue = boolean | number | bigint | Uint8Array | ThriftList | ThriftStruct;

/** Fields by their numbers. */
export class ThriftStruct {
  readonly fields = new Map<number, { readonly type: number; readonly value: ThriftValue }>();

  number(id: number): number | undefined {
    const value = this.fields.get(id)?.value;
    return value === undefined ? undefined : Number(value);
  }

  flag(id: number): boolean | undefined {
    return this.fields.get(id)?.value as boolean | undefined;
  }

  text(id: number): string | undefined {
    const value = this.fields.get(id)?.value;
    return value instanceof Uint8Array ? host.bytes.toText(value) : value?.toString();
  }

  struct(id: number): ThriftStruct | undefined {
    return this.fields.get(id)?.value as ThriftStruct | undefined;
  }

  structs(id: number): ThriftStruct[] {
    return ((this.fields.get(id)?.value as ThriftList | undefined)?.items ?? []) as ThriftStruct[];
  }

  set(id: number, type: number, value: ThriftValue): this {
    this.fields.set(id, { type, value });
    return this;
  }

  delete(...ids: number[]): void {
    for (const id of ids) this.fields.delete(id);
  }
}

/** Throws a RangeError for bytes that are not Thrift. */
export class ThriftReader {
  readonly #bytes: Uint8Array;
  position: number;

  constructor(bytes: Uint8Array, position = 0) {
    this.#bytes = bytes;
    this.position = position;
  }

  struct(): ThriftStruct {
    const struct = new ThriftStruct();
    let id = 0;
    for (let header = this.#byte(); header !== 0; header = this.#byte()) {
      const type = header & TYPE_BITS;
      const distance = header >> 4;
      id = distance === 0 ? Number(this.#signed()) : id + distance;
      // A boolean field's type is its value.
      const value = type <= TYPE.false ? type === TYPE.true : this.#value(type);
      struct.set(id, type, value);
    }
    return struct;
  }

  #value(type: number): ThriftValue {
    switch (type) {
      case TYPE.true:
      case TYPE.false:
      case TYPE.byte:
        return this.#byte();
      case TYPE.i16:
      case TYPE.i32:
      case TYPE.i64:
        return this.#signed();
      case TYPE.double:
        return this.#take(DOUBLE_BYTES);
      case TYPE.binary:
        return this.#take(Number(this.#unsigned()));
      case TYPE.list:
      case TYPE.set:
        return this.#list();
      case TYPE.struct:
        return this.struct();
      default:
        throw new RangeError(`Parquet has no Thrift type ${type}.`);
    }
  }

  #list(): ThriftList {
    const header = this.#byte();
    const type = header & TYPE_BITS;
    const shortLength = header >> 4;
    const length = shortLength === LONG_LIST ? Number(this.#unsigned()) : shortLength;
    const items: ThriftValue[] = [];
    while (items.length < length) items.push(this.#value(type));
    return { type, items };
  }

  #byte(): number {
    const byte: number | undefined = this.#bytes[this.position++];
    if (byte === undefined) throw new RangeError("The Thrift data is cut short.");
    return byte;
  }

  #take(length: number): Uint8Array {
    const start = this.position;
    this.position += length;
    return this.#bytes.subarray(start, this.position);
  }

  /** A varint: seven bits to a byte, the lowest first, and the top bit set if more follow. */
  #unsigned(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.#byte();
      value |= BigInt(byte & 127) << shift;
      if (byte < 128) return value;
    }
    throw new RangeError("A Thrift number has at most 64 bits.");
  }

  #signed(): bigint {
    const zigzag = this.#unsigned();
    return (zigzag >> 1n) ^ -(zigzag & 1n);
  }
}

export function encodeStruct(struct: ThriftStruct): Uint8Array {
  const bytes: number[] = [];
  const writeUnsigned = (value: bigint): void => {
    let rest = value;
    for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
    bytes.push(Number(rest));
  };
  const write = (type: number, value: ThriftValue): void => {
    if (value instanceof ThriftStruct) {
      for (const [id, field] of value.fields) {
        bytes.push(field.type);
        write(TYPE.i16, id);
        if (field.type > TYPE.false) write(field.type, field.value);
      }
      bytes.push(0);
    } else if (value instanceof Uint8Array) {
      if (type === TYPE.binary) writeUnsigned(BigInt(value.length));
      for (const byte of value) bytes.push(byte);
    } else if (typeof value === "object") {
      bytes.push((LONG_LIST << 4) | value.type);
      writeUnsigned(BigInt(value.items.length));
      for (const item of value.items) write(value.type, item);
    } else if (type <= TYPE.byte) {
      bytes.push(Number(value));
    } else {
      writeUnsigned((BigInt(value) << 1n) ^ (BigInt(value) >> 63n));
    }
  };
  write(TYPE.struct, struct);
  return Uint8Array.from(bytes);
}
