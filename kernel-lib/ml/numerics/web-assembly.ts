import assemble from "watr/compile";

// The hottest loops are WebAssembly text, assembled on first use. They have SIMD and no bounds checks, and each does its
// sums in the same order as plain JavaScript would. A thread has one memory, which the loop that is running owns.

declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { readonly buffer: ArrayBuffer; grow(pages: number): void };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run: Kernel } };
};

/** Its arguments are numbers, and addresses in the thread's memory. */
export type Kernel = (...args: number[]) => number;

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
const kernels = new Map<string, Kernel>();
let memory: InstanceType<typeof WebAssembly.Memory> | undefined;

/** The function whose parameters, locals and body `write` gives. `name` must tell apart all that it could give. */
export function kernel(name: string, write: () => string): Kernel {
  const known = kernels.get(name);
  if (known) return known;
  reserve([]);
  const bytes = assemble(`(module (import "thread" "memory" (memory 0)) (func (export "run") ${write()}))`);
  const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { thread: { memory } }).exports;
  kernels.set(name, run);
  return run;
}

/** Lays out areas of these sizes in bytes. Views of an earlier layout are no longer valid. */
export function reserve(sizes: readonly number[]): { buffer: ArrayBuffer; addresses: number[] } {
  memory ??= new WebAssembly.Memory({ initial: 0 });
  let end = 0;
  const addresses = sizes.map((size) => {
    const start = end;
    end += Math.ceil(size / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return start;
  });
  if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
  return { buffer: memory.buffer, addresses };
}

export const repeat = (count: number, write: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => write(i)).join("\n");

/** Declares 32-bit parameters. */
export const params = (...names: string[]): string => names.map((name) => `(param $${name} i32)`).join(" ");

export const get = (name: string): string => `(local.get $${name})`;

/** Adds a constant, or the value of an expression, to a local. */
export function advance(name: string, step: number | string): string {
  const amount = typeof step === "number" ? `(i32.const ${step})` : step;
  return `(local.set $${name} (i32.add ${get(name)} ${amount}))`;
}

/** `base + index * 2 ** shift` */
export const address = (base: string, index: string, shift: number): string =>
  `(i32.add ${get(base)} (i32.shl ${index} (i32.const ${shift})))`;

/** Runs `body`, and advances the local `counter`, for as long as that is below the local `end`. */
export const whileBelow = (counter: string, end: string, step: number | string, body: string): string =>
  `(block (loop
    (br_if 1 (i32.ge_u ${get(counter)} ${get(end)}))
    ${body}
    ${advance(counter, step)}
    (br 0)))`;
