import { parseFragment, serialize, type DefaultTreeAdapterTypes as Tree } from "parse5";
import sanitizeHtml from "sanitize-html";

const words = (text: string): string[] => text.split(/\s+/);

const ELEMENTS = words(`a abbr b big blockquote br caption center cite code col colgroup dd del details div dl dt em
  figcaption figure font h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark meter ol p pre progress q s samp small span strong sub
  summary sup table tbody td tfoot th thead time tr u ul var wbr
  svg g path rect circle ellipse line polyline polygon text tspan
  math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom menclose msub msup msubsup munder mover
  munderover mmultiscripts mprescripts none mtable mtr mtd`);

/** In lower case, as the sanitiser reads them. The parser restores SVG's `viewbox xlink:href`. */
const ATTRIBUTES =
  words(`align alt aria-label class color colspan dir height href id lang max min name open role rowspan
  scope src start style title value width
  viewbox xlink:href d x y x1 x2 y1 y2 cx cy r rx ry dx dy points transform fill stroke stroke-width opacity font-size text-anchor
  display displaystyle scriptlevel mathvariant stretchy fence form separator accent movablelimits linethickness lspace rspace`);

const POLICY: sanitizeHtml.IOptions = {
  allowedTags: ELEMENTS,
  allowedAttributes: { "*": ATTRIBUTES },
  // Their content is not text for the reader. Any other unknown element gives way to its children.
  nonTextTags: words("script style template iframe noembed noframes title textarea select defs"),
  allowedSchemes: ["http", "https", "mailto"],
  // An image's `src` may be an attachment or a path. `Prose` replaces it with a data: URL, or the image with a note.
  allowedSchemesAppliedToAttributes: ["href", "xlink:href"],
  // One faulty declaration would lose the whole style. The page's Content-Security-Policy lets no style load anything.
  parseStyleAttributes: false,
};

/**
 * Keeps only what displays, as the tree that a browser would build. Serialized again its tags are balanced, so one cell
 * cannot disturb the rest of the report.
 */
export function safeFragment(html: string): Tree.DocumentFragment {
  // The sanitiser's parser is not a browser's: it loses what follows an SVG's `<title/>`, and leaves a `</div>` over
  // after `<li><div><li>`. So it is given markup in which every element is closed.
  const options = { scriptingEnabled: false };
  const wellFormed = serialize(parseFragment(html, options), options);
  return parseFragment(sanitizeHtml(wellFormed, POLICY));
}
