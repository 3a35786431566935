import { FINDING_MIME, type MimeBundle, NOTICE_MIME } from "../../../kernel-lib/runtime/display/mime.js";
import type { Output } from "../../notebook/notebook.js";
import { bundleImage } from "../html/images.js";
import { chartDescription, chartTitle } from "./chart-title.js";
import { type CaptionSource, type FloatKind, literal } from "./parts.js";
import { floatKindOf } from "./read-markdown.js";
import type { Complain } from "./settings.js";

/** What a cell's options say of its figures and tables. */
export interface CaptionOptions {
  readonly label?: string;
  readonly captions: Record<FloatKind, readonly string[]>;
  readonly subcaptions: Record<FloatKind, readonly string[]>;
  /** From `// caption:` comments, which are plain text and serve either kind. */
  readonly comments: readonly string[];
}

const NOUNS = { fig: "figure", tbl: "table" };
const PIPE_TABLE = /^ *\|? *:?-+:? *\|[-:| ]*$/m;

const dataOf = (output: Output): MimeBundle => ("data" in output ? output.data : {});

function kindOf(data: MimeBundle): FloatKind | undefined {
  if (bundleImage(data)) return "fig";
  return /^<div class="kindlab-table|^\s*<table/.test(String(data["text/html"])) ? "tbl" : undefined;
}

/** Whether an output that is no image and no plain table can be the figure or the table that its cell asks for. */
function canServeAs(kind: FloatKind, data: MimeBundle): boolean {
  if (NOTICE_MIME in data || FINDING_MIME in data) return false;
  if (kind === "fig") return "text/html" in data;
  return String(data["text/html"]).includes("<table") || PIPE_TABLE.test(String(data["text/markdown"]));
}

/** A caption for each output that is a figure or a table. */
export function captionOutputs(
  outputs: readonly Output[],
  options: CaptionOptions,
  complain: Complain,
): (CaptionSource | undefined)[] {
  const bundles = outputs.map(dataOf);
  const kinds = bundles.map(kindOf);
  const captions: (CaptionSource | undefined)[] = outputs.map(() => undefined);
  for (const kind of ["tbl", "fig"] as const) {
    const isAsked = floatKindOf(options.label) === kind || options.captions[kind].length > 0;
    if (isAsked && !kinds.includes(kind)) {
      const other = bundles.findIndex((data, i) => !kinds[i] && canServeAs(kind, data));
      if (other >= 0) kinds[other] = kind;
    }
    const places = [...kinds.keys()].filter((i) => kinds[i] === kind);
    for (const [index, place] of places.entries()) captions[place] = givenCaption(kind, index, options);

    const wanted = Math.max(Number(isAsked), options.captions[kind].length, options.subcaptions[kind].length);
    // A caption alone may be for a table that some data does not call for.
    const isOptional = floatKindOf(options.label) !== kind && !kinds.some(Boolean);
    if (wanted > places.length && !isOptional) {
      const noun = wanted === 1 ? NOUNS[kind] : `${NOUNS[kind]}s`;
      complain(`The cell has a label or captions for ${wanted} ${noun}, and shows ${places.length}.`);
    }
  }
  return withDefaultTexts(captions, bundles, options.comments);
}

/** As in Quarto, the figures of a cell labelled `fig-x` are also `fig-x-1`, `fig-x-2` and so on. */
function givenCaption(kind: FloatKind, index: number, { label, captions, subcaptions }: CaptionOptions): CaptionSource {
  const own = floatKindOf(label) === kind ? label : undefined;
  const labels = { label: own && `${own}-${index + 1}`, groupLabel: index === 0 ? own : undefined };
  const text = captions[kind][index] ?? "";
  const subcaption = subcaptions[kind][index];
  if (subcaption === undefined) return { kind, text, ...labels };
  const sentence = text.replace(/(?<=[^.!?:])$/, ".");
  return { kind, text: `${sentence} ${subcaption}`.trim(), subIndex: index, ...labels };
}

function withDefaultTexts(
  captions: readonly (CaptionSource | undefined)[],
  bundles: readonly MimeBundle[],
  comments: readonly string[],
): (CaptionSource | undefined)[] {
  const unused = [...comments];
  // With a comment for each, those replace the charts' titles too.
  const isComplete = comments.length >= captions.filter((it) => it?.text === "").length;
  return captions.map((caption, i) => {
    if (caption?.text !== "") return caption;
    const title = isComplete ? undefined : chartTitle(bundles[i]);
    return { ...caption, text: literal(title ?? unused.shift() ?? chartDescription(bundles[i]) ?? "") };
  });
}
