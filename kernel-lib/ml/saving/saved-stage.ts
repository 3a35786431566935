import type { StructType } from "../../core/plan/data-type.js";
import type { Row } from "../../core/values/row.js";
import type { Definition } from "../params/definition.js";
import type { Params } from "../params/params.js";

export interface SavedTable {
  readonly schema: StructType | string;
  readonly rows: readonly unknown[];
}

/** Anything that can be saved. Only a model has `fitted`. */
export type Savable = Params & { readonly fitted?: unknown; savedContent(): SavedContent };

/** What a stage saves beside its parameters. */
export interface SavedContent {
  /** Parquet folders by name, such as `data`. */
  readonly tables?: Readonly<Record<string, SavedTable>>;
  /** Further fields of the metadata. */
  readonly fields?: Readonly<Record<string, unknown>>;
  /** Further entries of its parameter map, as Spark spells them. */
  readonly params?: Readonly<Record<string, unknown>>;
  readonly stages?: readonly Savable[];
  /** Stages in folders of their own, by name, such as `bestModel`. */
  readonly parts?: Readonly<Record<string, Savable>>;
}

/** A saved stage, as its class reads it back. Whatever is thrown while reading is reported as damage. */
export interface SavedStage {
  readonly metadata: Readonly<Record<string, unknown>>;
  /** A field of the metadata that is a list of numbers. */
  numbers(name: string): number[];
  part(name: string): Promise<Savable>;
  /** A whole-number field of the metadata. */
  field(name: string): number;
  table(name: string): Promise<Row[]>;
  stages(): Promise<Savable[]>;
}

/** A class that can be loaded. One that has learnt something reads it back with `restore`. */
export interface LoadableClass {
  new (argument?: never): Savable;
  readonly definition: Definition;
  /** The opposite of the model's `savedContent()`. It gives the constructor's argument, which becomes `fitted`. */
  restore?(saved: SavedStage): Promise<unknown>;
  /** Reads back the parameters that are stages themselves. */
  restoreParams?(saved: SavedStage): Promise<object>;
}

export const sparkClassOf = ({ sparkPackage, name }: Definition): string => `${sparkPackage}.${name}`;

/** Spark pads each index to the width of the number of stages. */
export function stageFolder(index: number, count: number, uid: string): string {
  if (/[\\/]/.test(uid)) throw new TypeError(`'${uid}' is not a stage's id`);
  return `${String(index).padStart(String(count).length, "0")}_${uid}`;
}
