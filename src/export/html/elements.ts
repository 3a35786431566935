import type { DefaultTreeAdapterTypes as Tree } from "parse5";

export function elementsOf(parent: Tree.ParentNode): Tree.Element[] {
  return parent.childNodes.flatMap((node) => ("tagName" in node ? [node, ...elementsOf(node)] : []));
}

export function textOf(node: Tree.ChildNode): string {
  if ("childNodes" in node) return node.childNodes.map(textOf).join("");
  return "value" in node ? node.value : "";
}

export function attribute(element: Tree.Element, name: string): string | undefined {
  return element.attrs.find((it) => it.name === name)?.value;
}

export function setAttribute(element: Tree.Element, name: string, value: string): void {
  element.attrs = [...element.attrs.filter((it) => it.name !== name), { name, value }];
}
