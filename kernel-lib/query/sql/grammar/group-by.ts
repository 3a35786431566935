import { cube, rollup } from "../../analysis/grouping-sets.js";
import type { Syntax } from "../../analysis/syntax.js";
import type { SelectQuery } from "../query.js";
import { itemsOfList } from "./primary.js";
import type { Reader } from "./reader.js";

type Sets = (readonly Syntax[])[];

const MAX_SETS = 4096;

/** What follows GROUP BY. */
export function readGroupBy(reader: Reader): Pick<SelectQuery, "groupBy" | "sets"> {
  const elements = reader.list(() => readSets(reader) ?? reader.expression());
  if (elements.some(Array.isArray)) return { groupBy: elements.flat(2), sets: crossProduct(reader, elements) };
  const groupBy = elements as Syntax[];
  if (reader.accept("WITH", "ROLLUP")) return { groupBy, sets: rollup(groupBy) };
  if (reader.accept("WITH", "CUBE")) return { groupBy, sets: cube(groupBy) };
  return { groupBy, sets: reader.at("GROUPING", "SETS") ? readSets(reader) : undefined };
}

/** `GROUP BY a, ROLLUP(b, c)` has a grouping set for each way to take one set from each element. */
function crossProduct(reader: Reader, elements: readonly (Sets | Syntax)[]): Sets {
  let product: Sets = [[]];
  for (const element of elements) {
    const choices: Sets = Array.isArray(element) ? element : [[element]];
    if (product.length * choices.length > MAX_SETS) {
      throw reader.error("GROUPING_SIZE_LIMIT_EXCEEDED", `A query may have ${MAX_SETS} grouping sets.`);
    }
    product = product.flatMap((set) => choices.map((choice) => [...set, ...choice]));
  }
  return product;
}

/** GROUPING SETS, ROLLUP or CUBE, if one comes next. */
function readSets(reader: Reader): Sets | undefined {
  const set = (): readonly Syntax[] => (reader.accept("(", ")") ? [] : itemsOfList(reader.expression()));
  const inside = <Item>(item: () => Item): Item[] => reader.nested(() => reader.parenthesized(() => reader.list(item)));
  if (reader.accept("GROUPING", "SETS")) return inside(() => readSets(reader) ?? [set()]).flat();
  const keyword = reader.peek(1).key === "(" && reader.acceptOneOf("ROLLUP", "CUBE");
  if (!keyword) return undefined;
  const expand = keyword === "CUBE" ? cube : rollup;
  return expand(inside(set)).map((groups) => groups.flat());
}
