import { ParamHandle } from "./param-map.js";
import type { Params } from "./params.js";

/** `setName(value)` and `getName()` for each parameter. */
export type Accessors<Values> = {
  [Name in keyof Values & string as `set${Capitalize<Name>}`]: <Self>(this: Self, value: Values[Name]) => Self;
} & { [Name in keyof Values & string as `get${Capitalize<Name>}`]: () => Values[Name] };

/** Each parameter by its name, as `forest.maxDepth`, for a ParamGridBuilder. */
export type Handles<Values> = { readonly [Name in keyof Values]: ParamHandle<Values[Name]> };

export function accessorNames(name: string): { getter: string; setter: string } {
  const suffix = name.charAt(0).toUpperCase() + name.slice(1);
  return { getter: `get${suffix}`, setter: `set${suffix}` };
}

/** Gives a class a parameter's handle, getter and setter. */
export function addAccessors(prototype: object, name: string): void {
  Object.defineProperty(prototype, name, {
    get(this: Params): ParamHandle {
      return new ParamHandle(this.uid, name);
    },
  });
  const { getter, setter } = accessorNames(name);
  Object.assign(prototype, {
    [setter](this: Params, value: unknown): Params {
      return this.setParams({ [name]: value });
    },
    [getter](this: Params<Record<string, unknown>>): unknown {
      return this.getOrDefault(name);
    },
  });
}
