import { invalidArgument } from "../../core/errors/kindlab-error.js";
import { type AnyClass, definitionOf } from "./definition.js";
import { isParam } from "./param-spec.js";

export function howToDeclare(name: string): string {
  return `Declare a parameter in the class's first line, as in \`extends Transformer.withParams({ ${name}: param.double(1) })\`.`;
}

/**
 * Copies the fields of a user's stage, as Python's `copy.copy` does. Its constructor is not run again, since the
 * arguments that it was given are unknown.
 */
export function copyFields<Stage extends object>(stage: Stage, copy: Stage): Stage {
  const { name, libraryBase, params } = definitionOf(stage.constructor as AnyClass);
  for (const [field, value] of Object.entries(stage)) {
    if (isParam(value)) {
      throw invalidArgument(`${name} has a parameter in its field \`${field}\`.\n${howToDeclare(field)}`);
    }
    if (isTiedToOriginal(field, value)) {
      throw invalidArgument(
        `${name} has a function in its field \`${field}\`, whose \`this\` would not follow the stage's copies.\nWrite it as a method: ${field}(…) { … }`,
      );
    }
    if (Object.hasOwn(params, field) || field in (libraryBase as AnyClass).prototype) {
      throw invalidArgument(
        `${name} has a field \`${field}\`, which hides a member of the stage.\nGive the field another name.`,
      );
    }
  }
  return Object.defineProperties(copy, Object.getOwnPropertyDescriptors(stage));
}

/** Such a function would go on reading the original's parameters, whatever a grid set on the copy. */
function isTiedToOriginal(field: string, value: unknown): boolean {
  if (typeof value !== "function") return false;
  const canBeArrow = value.prototype === undefined;
  return value.name === `bound ${field}` || (canBeArrow && /\bthis\b/.test(String(value)));
}
