const OBJECT = /^(\d+) 0 obj\n(<<.*?)(?: stream$|^endobj$)/gms;
const DESTINATION = /\/(\S+) \[(\d+) 0 R \/XYZ/g;

/**
 * The page, from 1, of each anchor that a PDF links to. It reads only what Chromium writes, whose dictionaries are not
 * compressed.
 */
export function destinationPages(pdf: Uint8Array): Map<string, number> {
  const text = Buffer.from(pdf).toString("latin1");
  const objects = new Map([...text.matchAll(OBJECT)].map(([, number, dictionary]) => [number, dictionary]));
  const catalog = [...objects.values()].find((it) => it.includes("/Type /Catalog")) ?? "";
  const referenced = (name: string): string => new RegExp(`/${name} (\\d+) 0 R`).exec(catalog)?.[1] ?? "";
  const pagesUnder = (node: string): string[] => {
    const kids = /\/Kids \[(.*?)\]/s.exec(objects.get(node) ?? "")?.[1];
    return kids ? (kids.match(/\d+(?= 0 R)/g) ?? []).flatMap(pagesUnder) : [node];
  };
  const numbers = new Map(pagesUnder(referenced("Pages")).map((page, index) => [page, index + 1]));

  const pages = new Map<string, number>();
  for (const [, name, page] of (objects.get(referenced("Dests")) ?? "").matchAll(DESTINATION)) {
    const anchor = name.replace(/#([\dA-F]{2})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
    const number = numbers.get(page);
    if (number) pages.set(anchor, number);
  }
  return pages;
}
