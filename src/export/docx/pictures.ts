import { Resvg } from "@resvg/resvg-js";
import { ImageRun } from "docx";
import { serializeOuter, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { toPng } from "../../../kernel-lib/extensions/charts/png.js";
import { attribute } from "../html/elements.js";
import { type Bitmap, readBitmap, type Size } from "./bitmap.js";
import { isElement, styleOf } from "./html-tree.js";
import { type Page, TWIPS_PER_PIXEL } from "./page.js";

/** A drawing gets three dots for each pixel that it takes on the page, which is 288 to the inch. */
const SHARPNESS = 3;
/** The tallest picture leaves room on its page for a heading and a caption. */
const MAX_SHARE_OF_PAGE = 0.8;
/** The renderer would read a file that an SVG names, which a browser does not. */
const OUTSIDE_ADDRESS = /(?<=href\s*=\s*)(?:"(?!#|data:)[^"]*"|'(?!#|data:)[^']*')/g;

/** A bitmap, and the size in pixels that it takes on the page. */
export interface Picture extends Size {
  readonly bitmap: Bitmap;
}

export const isPicture = ({ tagName }: Tree.Element): boolean => tagName === "img" || tagName === "svg";

/** The picture of each `img` and `svg` that Word can be given. */
export async function loadPictures(
  elements: readonly Tree.Element[],
  { text }: Page,
): Promise<Map<Tree.Element, Picture>> {
  const frame = { width: text.width / TWIPS_PER_PIXEL, height: (text.height * MAX_SHARE_OF_PAGE) / TWIPS_PER_PIXEL };
  const pictures = new Map<Tree.Element, Picture>();
  for (const element of elements.filter(isPicture)) {
    // The document says in its place that a damaged picture is left out.
    const picture = await load(element, frame).catch(() => undefined);
    if (picture) pictures.set(element, picture);
  }
  return pictures;
}

async function load(element: Tree.Element, frame: Size): Promise<Picture | undefined> {
  if (element.tagName === "svg") return drawn(standalone(element), element, frame);
  const url = attribute(element, "src") ?? "";
  const comma = url.indexOf(",");
  const header = url.slice(0, comma);
  const body = url.slice(comma + 1);
  const bytes = header.endsWith(";base64") ? Buffer.from(body, "base64") : Buffer.from(decodeURIComponent(body));
  if (header.includes("svg")) return drawn(bytes.toString(), element, frame);
  const bitmap = readBitmap(bytes);
  return bitmap && { bitmap, ...shownSize(bitmap, element, frame) };
}

function standalone(svg: Tree.Element): string {
  const namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  return serializeOuter(svg).replace("<svg", `<svg ${namespaces}`).replaceAll("&nbsp;", "\u00a0");
}

/** An SVG becomes a PNG, which every version of Word and every marking site shows alike. */
async function drawn(source: string, element: Tree.Element, frame: Size): Promise<Picture | undefined> {
  const svg = source.replace(OUTSIDE_ADDRESS, '""');
  const natural = new Resvg(svg, { font: { loadSystemFonts: false } });
  const size = shownSize(natural, element, frame);
  const bitmap = readBitmap(Buffer.from(await toPng(svg, (SHARPNESS * size.width) / natural.width)));
  return bitmap && { bitmap, ...size };
}

function shownSize({ width, height }: Size, element: Tree.Element, frame: Size): Size {
  const scale = askedLength(element, "width", frame) / width || askedLength(element, "height", frame) / height || 1;
  return fitted({ width: width * scale, height: height * scale }, frame);
}

/** In pixels, or 0 where the element asks for none. */
function askedLength(element: Tree.Element, side: keyof Size, frame: Size): number {
  const length = styleOf(element, side) ?? attribute(element, side) ?? "";
  const [, amount = 0, unit] = /^(\d{1,6}(?:\.\d+)?)(px|%)?$/.exec(length) ?? [];
  return unit === "%" ? (Number(amount) / 100) * frame[side] : Number(amount);
}

function fitted({ width, height }: Size, frame: Size): Size {
  const scale = Math.min(1, frame.width / width, frame.height / height);
  return { width: Math.max(1, width * scale), height: Math.max(1, height * scale) };
}

/** `room` is the width of the text where the picture stands. */
export function pictureRun(picture: Picture, description: string, room: number): ImageRun {
  const { type, data } = picture.bitmap;
  const transformation = fitted(picture, { width: room / TWIPS_PER_PIXEL, height: picture.height });
  return new ImageRun({ type, data, transformation, altText: { name: "Picture", description } });
}

export function altTextOf(element: Tree.Element): string {
  const own = attribute(element, "alt") ?? attribute(element, "aria-label");
  const parent = element.parentNode;
  return own ?? (parent && isElement(parent) ? attribute(parent, "aria-label") : undefined) ?? "";
}
