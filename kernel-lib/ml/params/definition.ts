import type { ParamSet } from "./param-spec.js";

export type AnyClass = abstract new (...args: never[]) => object;

/** What a class of stage is: its name and package in Spark, and its parameters. */
export interface Definition {
  readonly name: string;
  readonly sparkPackage: string;
  readonly params: ParamSet;
  /** Only for a class that a user wrote: the nearest of the library's classes that it extends. */
  readonly libraryBase?: AnyClass;
}

/** Stands for the package of the classes that Spark lacks because users write them, and of their abstract bases. */
export const USER_PACKAGE = "user";

/** The methods in which a stage does its work. */
const WORK_METHODS = ["_transform", "_fit", "_evaluate"];

const definitions = new WeakMap<AnyClass, Definition>();
/** The classes that were made to carry the definition of one built-in stage, which extends them. */
const builtInBases = new WeakSet<AnyClass>();

export function setDefinition(Class: AnyClass, definition: Definition): void {
  definitions.set(Class, definition);
  if (definition.sparkPackage !== USER_PACKAGE) builtInBases.add(Class);
}

export function definitionOf(Class: AnyClass): Definition {
  const definition = definitions.get(Class) ?? inheritedDefinition(Class);
  definitions.set(Class, definition);
  return definition;
}

function inheritedDefinition(Class: AnyClass): Definition {
  const Parent: AnyClass = Object.getPrototypeOf(Class);
  const inherited = definitionOf(Parent);
  if (builtInBases.has(Parent)) return inherited;
  // A subclass of a built-in stage is still Spark's stage, to save and to run on a cluster, until it changes the work.
  const changesWork = WORK_METHODS.some((name) => Object.hasOwn(Class.prototype, name));
  if (inherited.sparkPackage !== USER_PACKAGE && !changesWork) return inherited;
  return userDefinition(Parent, Class.name || inherited.name, {});
}

/** The definition of a user's class that extends `Parent`, and adds these parameters. */
export function userDefinition(Parent: AnyClass, name: string, params: ParamSet): Definition {
  const inherited = definitionOf(Parent);
  return {
    name,
    sparkPackage: USER_PACKAGE,
    params: { ...inherited.params, ...params },
    libraryBase: inherited.libraryBase ?? Parent,
  };
}

export const isUserDefined = (stage: object): boolean =>
  definitionOf(stage.constructor as AnyClass).libraryBase !== undefined;

export const isSparkClass = ({ sparkPackage }: Definition): boolean => sparkPackage.startsWith("org.apache.");

/** Marks one of the abstract classes that users extend. */
export function setAbstractDefinition(Class: AnyClass, name: string): void {
  setDefinition(Class, { name, sparkPackage: USER_PACKAGE, params: {} });
}
