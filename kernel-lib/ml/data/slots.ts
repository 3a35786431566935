import type { Metadata } from "../../core/plan/data-type.js";

// Spark's ML attributes: what a column's metadata says of its values, or of each slot of its vectors.

export interface Slot {
  readonly type: "numeric" | "nominal" | "binary";
  readonly name?: string;
  /** The labels of a nominal slot's categories. */
  readonly vals?: readonly string[];
  readonly num_vals?: number;
}

interface Group {
  num_attrs?: number;
  attrs?: Partial<Record<Slot["type"], (Omit<Slot, "type"> & { idx: number })[]>>;
}

/** Spark finds an unknown size by reading a row, which `transform` here cannot. The slots around it are kept instead. */
interface Ends {
  first: readonly Slot[];
  last: readonly Slot[];
}

const ENDS = "kindlab_slots";
const NUMERIC: Slot = { type: "numeric" };

export function slotOf(metadata: Metadata): Slot {
  return { ...NUMERIC, ...(metadata.ml_attr as Partial<Slot> | undefined) };
}

export function slotMetadata(slot: Partial<Slot>): Metadata {
  return { ml_attr: slot };
}

/** How many categories a slot has, or 0 if it is a number. */
export function arityOf({ type, vals, num_vals }: Slot): number {
  if (type === "binary") return 2;
  if (type === "nominal") return vals?.length ?? num_vals ?? 0;
  return 0;
}

export function vectorSizeOf(metadata: Metadata): number | undefined {
  const { num_attrs, attrs } = (metadata.ml_attr ?? {}) as Group;
  return num_attrs ?? (attrs && Object.values(attrs).flat().length);
}

/** The slots of a vector column whose vectors have `size` values. */
export function slotsOf(metadata: Metadata, size: number): Slot[] {
  const slots = new Array<Slot>(size).fill(NUMERIC);
  const ends = metadata[ENDS] as Ends | undefined;
  if (ends) return [...ends.first, ...slots.slice(ends.first.length + ends.last.length), ...ends.last];
  for (const [type, list] of Object.entries((metadata.ml_attr as Group | undefined)?.attrs ?? {})) {
    for (const { idx, ...slot } of list) {
      if (idx < size) slots[idx] = { ...slot, type: type as Slot["type"] };
    }
  }
  return slots;
}

export function vectorMetadata(slots: readonly Slot[]): Metadata {
  const attrs: Group["attrs"] = {};
  for (const [idx, { type, ...slot }] of slots.entries()) {
    attrs[type] ??= [];
    attrs[type].push({ ...slot, idx });
  }
  return { ml_attr: { num_attrs: slots.length, attrs } };
}

/** For vectors of which only the size is known, if that. */
export function sizeMetadata(size: number | undefined): Metadata {
  return size === undefined ? {} : { ml_attr: { num_attrs: size } };
}

export function endsMetadata(ends: Ends): Metadata {
  return { [ENDS]: ends };
}

/** Spark forgets the slots' names at a scaler. They are kept beside its metadata, for the charts. */
const beforeScaling = new WeakMap<Metadata, Metadata>();

/** For vectors whose slots are those of `input`, scaled. */
export function sameSlots(input: Metadata, size: number | undefined): Metadata {
  const metadata = sizeMetadata(size);
  beforeScaling.set(metadata, input);
  return metadata;
}

export function featureNamesOf(metadata: Metadata, size: number): string[] {
  const unscaled = beforeScaling.get(metadata);
  if (unscaled) return featureNamesOf(unscaled, size);
  return slotsOf(metadata, size).map(({ name }, i) => name ?? `Feature ${i}`);
}
