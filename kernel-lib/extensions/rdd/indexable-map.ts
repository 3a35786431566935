import { indexIn, onMissingKey } from "../../core/values/missing-keys.js";

/** Up to this many keys get a property each, which leaves the Map equal to any other with those entries. */
const MAX_KEY_PROPERTIES = 10_000;

const READS_KEYS: Map<unknown, unknown> = Object.create(Map.prototype);
onMissingKey(READS_KEYS, (map, key) => (map.has(key) ? map.get(key) : map.get(indexIn(key) ?? key)));

/** Lets `counts["West"]` read the Map, as it reads PySpark's dictionary. The Map's own members keep their names. */
export function indexable<Key, Value>(map: Map<Key, Value>): Map<Key, Value> {
  if (map.size > MAX_KEY_PROPERTIES) return Object.setPrototypeOf(map, READS_KEYS);
  for (const key of map.keys()) {
    if (Object(key) === key || String(key) in map) continue;
    Object.defineProperty(map, String(key), {
      get: () => map.get(key),
      set: (value: Value) => map.set(key, value),
    });
  }
  return map;
}
