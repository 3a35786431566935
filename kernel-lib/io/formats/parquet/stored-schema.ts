import { FILE } from "./footer.js";
import { annotationOf, CONVERTED, ELEMENT, leafOf, type StoredLeaf } from "./leaf-types.js";
import { type ThriftStruct, TYPE } from "./thrift.js";

const REPEATED = 2;

export interface StoredField {
  readonly name: string;
  readonly stored: Stored;
}

export interface StoredStruct {
  readonly kind: "struct";
  readonly fields: readonly StoredField[];
  readonly isRepeatedSingle: boolean;
}

/** What a file holds, with the many layouts of lists and maps brought to one. */
export type Stored =
  | StoredLeaf
  | StoredStruct
  | { readonly kind: "list"; readonly element: Stored }
  | { readonly kind: "map"; readonly key: Stored; readonly value: Stored };

interface SchemaNode {
  readonly element: ThriftStruct;
  readonly name: string;
  readonly isRepeated: boolean;
  readonly children: readonly SchemaNode[];
}

/** The footer lists the schema's nodes depth first. */
function treeOf(footer: ThriftStruct): SchemaNode {
  const elements = footer.structs(FILE.schema).values();
  const nextNode = (): SchemaNode => {
    const element: ThriftStruct | undefined = elements.next().value;
    if (!element) throw new RangeError("The schema is cut short.");
    const children: SchemaNode[] = [];
    while (children.length < (element.number(ELEMENT.childCount) ?? 0)) children.push(nextNode());
    const isRepeated = element.number(ELEMENT.repetition) === REPEATED;
    return { element, name: element.text(ELEMENT.name) ?? "", isRepeated, children };
  };
  return nextNode();
}

/** Throws a RangeError if the footer has no sound schema. */
export function storedSchema(footer: ThriftStruct): StoredStruct {
  return { ...structOf(treeOf(footer)), isRepeatedSingle: false };
}

function structOf({ children, isRepeated }: SchemaNode): StoredStruct {
  const fields = children.map((child) => ({ name: child.name, stored: fieldOf(child) }));
  return { kind: "struct", fields, isRepeatedSingle: isRepeated && children.length === 1 };
}

/** Outside a list or a map, a repeated field is a list of its own. */
function fieldOf(node: SchemaNode): Stored {
  return node.isRepeated ? { kind: "list", element: valueOfNode(node) } : valueOfNode(node);
}

function valueOfNode(node: SchemaNode): Stored {
  if (node.children.length === 0) return leafOf(node.element);
  const annotation = annotationOf(node.element);
  const [repeated] = node.children;
  if (annotation === "VARIANT") return { kind: "leaf", type: undefined, physical: "group", annotation };
  if (annotation !== "LIST" && annotation !== "MAP" && annotation !== "MAP_KEY_VALUE") return structOf(node);
  if (node.children.length > 1 || !repeated.isRepeated) throw new RangeError(`${node.name} has no repeated part.`);

  if (annotation === "LIST") {
    const element = isElementItself(repeated, node.name) ? valueOfNode(repeated) : fieldOf(repeated.children[0]);
    return { kind: "list", element };
  }
  if (repeated.children.length !== 2) throw new RangeError(`${node.name} has no key and value.`);
  const [key, value] = repeated.children.map(fieldOf);
  return { kind: "map", key, value };
}

/** Parquet's rules for the lists of older writers, which have no level between the list and its elements. */
function isElementItself({ name, children }: SchemaNode, listName: string): boolean {
  return children.length !== 1 || name === "array" || name === `${listName}_tuple`;
}

/** Early writers marked a map as its entries should be. Marks them as maps, and says whether there were any. */
export function correctMapMarks(footer: ThriftStruct): boolean {
  let isChanged = false;
  const visit = ({ element, children }: SchemaNode): void => {
    if (children.length === 1 && annotationOf(element) === "MAP_KEY_VALUE") {
      element.set(ELEMENT.converted, TYPE.i32, CONVERTED.indexOf("MAP"));
      isChanged = true;
    }
    for (const child of children) visit(child);
  };
  visit(treeOf(footer));
  return isChanged;
}
