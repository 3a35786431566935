import type { StructType } from "../../plan/data-type.js";
import type { Row } from "../../values/row.js";
import type { Definition, Params } from "../core/params.js";

export interface SavedTable {
  readonly schema: StructType | string;
  readonly rows: readonly unknown[];
}

/** Anything that can be saved. */
export type Savable = Params & { savedContent(): SavedContent };

/** What a stage saves beside its parameters. */
export interface SavedContent {
  /** Parquet folders by name, such as `data`. */
  readonly tables?: Readonly<Record<string, SavedTable>>;
  /** Further fields of the metadata. */
  readonly fields?: Readonly<Record<string, number>>;
  readonly stages?: readonly Savable[];
}

/** A saved stage, as its class reads it back. Whatever is thrown while reading is reported as damage. */
export interface SavedStage {
  /** A whole-number field of the metadata. */
  field(name: string): number;
  table(name: string): Promise<Row[]>;
  stages(): Promise<Savable[]>;
}

/** A class that can be loaded. One that has learnt something reads it back with `restore`. */
export interface LoadableClass {
  new (argument?: never): Savable;
  readonly definition: Definition;
  restore?(saved: SavedStage): Promise<unknown>;
}

export const sparkClassOf = ({ sparkPackage, name }: Definition): string => `${sparkPackage}.${name}`;

/** Spark pads each index to the width of the number of stages. */
export function stageFolder(index: number, count: number, uid: string): string {
  if (/[\\/]/.test(uid)) throw new TypeError(`'${uid}' is not a stage's id`);
  return `${String(index).padStart(String(count).length, "0")}_${uid}`;
}
