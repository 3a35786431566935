import { host } from "../../host/index.js";
import { INSPECT } from "../../host/inspect.js";

/** Makes an object that has no class print as this text: in a cell, in a console and in a template. Its keys stay. */
export function printedAs<Printed extends object>(value: Printed, text: () => string): Printed {
  const method = { value: text, configurable: true, writable: true };
  return Object.defineProperties(value, { toString: method, [INSPECT]: method });
}

/** A name and its figures, in full, as a console prints an object of a class. */
export function describeFigures(name: string, figures: object): string {
  return `${name} ${host.inspect(figures)}`;
}
