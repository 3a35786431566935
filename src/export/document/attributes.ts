/** What Pandoc writes in braces: `{#id .class key="value"}`. */
export interface Attributes {
  readonly id?: string;
  readonly classes: readonly string[];
  readonly values: Readonly<Record<string, string>>;
}

export const NO_ATTRIBUTES: Attributes = { classes: [], values: {} };

const ATTRIBUTE = /\s*(?:#([^\s{}]+)|\.([a-z][\w-]*)|([a-z][\w-]*)=(?:"([^"]*)"|'([^']*)'|([^\s"']+))|-(?!\S))\s*/giy;

/** Nothing, if the braces hold anything else, as in a heading that ends with `{a, b}`. */
export function parseAttributes(inside: string): Attributes | undefined {
  const matches = [...inside.matchAll(ATTRIBUTE)];
  if (inside === "" || matches.map(([whole]) => whole).join("") !== inside) return undefined;
  let id: string | undefined;
  const classes: string[] = [];
  const values: Record<string, string> = {};
  for (const [, name, className, key, ...forms] of matches) {
    if (name) id = name;
    else if (key) values[key] = forms.join("");
    else classes.push(className ?? "unnumbered");
  }
  return { id, classes, values };
}

/** A heading or a caption, apart from the attributes that end it. */
export function splitAttributes(source: string): { text: string; attributes: Attributes } {
  const match = /\{([^{}]*)\}\s*$/.exec(source);
  const attributes = match && parseAttributes(match[1]);
  if (!attributes) return { text: source.trim(), attributes: NO_ATTRIBUTES };
  return { text: source.slice(0, match.index).trim(), attributes };
}
