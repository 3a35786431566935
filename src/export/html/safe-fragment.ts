import { parseFragment, type DefaultTreeAdapterTypes as Tree } from "parse5";

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const ELEMENTS = words(`a abbr b big blockquote br caption center cite code col colgroup dd del details div dl dt em
  figcaption figure font h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark meter ol p pre progress q s samp small span strong sub
  summary sup table tbody td tfoot th thead time tr u ul var wbr
  svg g path rect circle ellipse line polyline polygon text tspan
  math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom menclose msub msup msubsup munder mover
  munderover mmultiscripts mprescripts none mtable mtr mtd`);

const ATTRIBUTES =
  words(`align alt aria-label class color colspan dir height href id lang max min name open role rowspan
  scope src start style title value width
  viewBox d x y x1 x2 y1 y2 cx cy r rx ry dx dy points transform fill stroke stroke-width opacity font-size text-anchor
  display displaystyle scriptlevel mathvariant stretchy fence form separator accent movablelimits linethickness lspace rspace`);

/** Their content is not text for the reader. Any other unknown element gives way to its children. */
const DROPPED = words("script style template iframe noembed noframes title textarea select defs");

/**
 * Parses HTML as a browser would, and keeps only what displays. Serialized again its tags are balanced, so one cell
 * cannot disturb the rest of the report.
 */
export function safeFragment(html: string): Tree.DocumentFragment {
  const fragment = parseFragment(html, { scriptingEnabled: false });
  prune(fragment);
  return fragment;
}

function prune(parent: Tree.ParentNode): void {
  parent.childNodes = parent.childNodes.flatMap((node): Tree.ChildNode[] => {
    if (node.nodeName === "#text") return [node];
    if (!("tagName" in node) || DROPPED.has(node.tagName)) return [];
    prune(node);
    node.attrs = node.attrs.filter(({ name, value }) => ATTRIBUTES.has(name) && (name !== "href" || isSafeLink(value)));
    return ELEMENTS.has(node.tagName) ? [node] : node.childNodes;
  });
  // Text is serialized raw if its parent was an element such as <xmp>.
  for (const node of parent.childNodes) node.parentNode = parent;
}

function isSafeLink(address: string): boolean {
  const base = "https://relative.invalid/";
  return URL.canParse(address, base) && /^(https?|mailto):$/.test(new URL(address, base).protocol);
}
