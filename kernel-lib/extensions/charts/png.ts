import { type ResvgRenderOptions, renderAsync } from "@resvg/resvg-js";
import { host } from "../../host/index.js";
import { notifyOnce } from "../../runtime/display/notice.js";

type Fonts = NonNullable<ResvgRenderOptions["font"]>;

const FAMILY = "DejaVu Sans Condensed";
/** What leaves a mark, and is beyond the Latin letters that the bundled font is known to have. */
const DOUBTFUL = /[^\0-\u017f\u2212\u2026\p{Z}\p{Default_Ignorable_Code_Point}]/gu;
/** No font has it, so it is drawn as the box that stands for every missing character. */
const NONCHARACTER = "\ufdd0";
const CELL_PIXELS = 32;
const MAX_PROBED = 2000;
const MAX_NAMED = 8;
/** The same shape is shaded a little otherwise at another height, by less than this out of 255. */
const SHADE_TOLERANCE = 64;

/** A PNG, in a bundled font so that a machine with none still shows the text. */
export async function toPng(svg: string, scale: number): Promise<Uint8Array> {
  const font = await fontsFor(svg.replace(/<[^>]*>/g, ""));
  return (await renderAsync(svg, { font, fitTo: { mode: "zoom", value: scale } })).asPng();
}

async function fontsFor(text: string): Promise<Fonts> {
  const fontFiles = ["", "-Bold"].map((weight) =>
    host.packages.resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${weight}.ttf`),
  );
  const bundled = { fontFiles, loadSystemFonts: false, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY };
  const lacking = await missingFrom(bundled, [...new Set(text.match(DOUBTFUL))].slice(0, MAX_PROBED));
  // Searching the machine's fonts is slow, so it is kept for what the bundled one lacks.
  if (lacking.length === 0) return bundled;

  const all = { ...bundled, loadSystemFonts: true };
  const missing = await missingFrom(all, lacking);
  if (missing.length > 0) {
    const named = missing.slice(0, MAX_NAMED).join(" ") + (missing.length > MAX_NAMED ? " …" : "");
    notifyOnce({
      level: "warning",
      message: `A font is missing for ${named}, so the PNG has boxes or gaps in their place. Install one that has them, such as Noto Sans CJK for Chinese, Japanese and Korean, or save the chart as .svg.`,
    });
  }
  return all;
}

/** The characters that come out as a box or as nothing. Each is drawn, since only the renderer knows what it can use. */
async function missingFrom(font: Fonts, characters: readonly string[]): Promise<string[]> {
  if (characters.length === 0) return [];
  const cells = [NONCHARACTER, " ", ...characters].map(
    (character, i) => `<text x="10" y="${i * CELL_PIXELS + 22}" font-size="12">${character}</text>`,
  );
  const size = `width="${CELL_PIXELS}" height="${cells.length * CELL_PIXELS}"`;
  const { pixels } = await renderAsync(`<svg xmlns="http://www.w3.org/2000/svg" ${size}>${cells.join("")}</svg>`, {
    font,
  });

  const cellBytes = pixels.length / cells.length;
  const [box, blank, ...drawn] = cells.map((_, i) => pixels.subarray(i * cellBytes, (i + 1) * cellBytes));
  return characters.filter((_, i) => looksAlike(drawn[i], box) || looksAlike(drawn[i], blank));
}

function looksAlike(a: Uint8Array, b: Uint8Array): boolean {
  return a.every((shade, i) => Math.abs(shade - b[i]) < SHADE_TOLERANCE);
}
