import { invalidArgument, unsupported } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { INSPECT } from "../../host/inspect.js";
import { localPath } from "../../io/files/local-path.js";
import { writeAtomically } from "../../io/files/write-atomically.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { DISPLAY, type MimeBundle, VEGA_LITE_MIME } from "../../runtime/display/mime.js";
import { once } from "../../runtime/once.js";
import { compose, type Layer } from "./compose.js";
import { followingTheme } from "./rewrite/follow-theme.js";
import { withSafeTitles } from "./rewrite/odd-names.js";
import type { Spec } from "./theme.js";

const MAX_SCALE = 8;

/**
 * A Vega-Lite chart. It is computed when it is first shown or saved, and shows by itself at the end of a cell.
 *
 * @example
 * const chart = top.plot.bar({ x: "Store", y: "Total", title: "The ten best stores" });
 * await chart.show();
 * await chart.save("top-stores.png");
 */
export class Chart {
  readonly #layers: readonly Layer[] | undefined;
  readonly #spec: () => Promise<Spec>;
  readonly #svg: () => Promise<string>;

  /** @internal */
  constructor(source: readonly Layer[] | (() => Promise<Spec>)) {
    this.#layers = typeof source === "function" ? undefined : source;
    this.#spec = once(typeof source === "function" ? source : async () => withSafeTitles(await compose(source)));
    this.#svg = once(async () => {
      const [{ toSvg }, spec] = await Promise.all([import("./render.js"), this.#spec()]);
      return toSvg(spec);
    });
  }

  /**
   * This chart with others drawn over it, on its axes.
   *
   * @example
   * points.plot.scatter({ x: "Sales", y: "Value" }).layer(fitted.plot.line({ x: "Sales", y: "Value" }));
   */
  layer(...others: Chart[]): Chart {
    const layers = [this, ...others].flatMap((chart) => {
      if (!(chart instanceof Chart)) throw invalidArgument("layer needs charts, such as df.plot.line(…).");
      if (chart.#layers?.every(({ options }) => !options.facet)) return chart.#layers;
      throw unsupported(
        "Layering a chart with panels, or one from vegaLite,",
        "Write the layers in one vegaLite specification.",
      );
    });
    return new Chart(layers);
  }

  /**
   * Shows the chart under the cell.
   *
   * @example
   * await df.plot.hist({ x: "Sales" }).show();
   */
  async show(): Promise<void> {
    const frontEnd = currentFrontEnd();
    if (frontEnd.isNotebook) {
      frontEnd.emit(await this[DISPLAY]());
      return;
    }
    const description = await this.#description();
    frontEnd.emit({ "text/plain": `${description} Use save("chart.png") to see it outside a notebook.` });
  }

  /**
   * Writes a .png, an .svg, or the specification as .json. A PNG is twice the chart's size unless `scale` is given.
   *
   * @example
   * await chart.save("figures/holidays.png");
   */
  async save(path: string, { scale }: { scale?: number } = {}): Promise<void> {
    const target = localPath(path);
    const contents: Record<string, () => Promise<string | Uint8Array>> = {
      ".png": () => this.toPNG({ scale }),
      ".svg": () => this.toSVG(),
      ".json": async () => JSON.stringify(await this.toSpec(), null, 2),
    };
    const make = contents[host.paths.extname(target).toLowerCase()];
    if (!make) throw invalidArgument(`A chart is saved as .png, .svg or .json, and ${path} is none of them.`);
    writeAtomically(target, await make());
  }

  /**
   * The Vega-Lite specification, with its data inside. Change it freely, and draw it with `vegaLite`.
   *
   * @example
   * vegaLite({ ...(await chart.toSpec()), background: "ivory" });
   */
  async toSpec(): Promise<Spec> {
    return structuredClone(await this.#spec());
  }

  /** The chart as SVG text. */
  toSVG(): Promise<string> {
    return this.#svg();
  }

  /** The chart as the bytes of a PNG. */
  async toPNG({ scale = 2 }: { scale?: number } = {}): Promise<Uint8Array> {
    if (!(scale > 0 && scale <= MAX_SCALE)) {
      throw invalidArgument(`\`scale\` must be above 0 and at most ${MAX_SCALE}, not ${scale}.`);
    }
    const svg = await this.#svg();
    return (await import("./png.js")).toPng(svg, scale);
  }

  /** @internal */
  async [DISPLAY](): Promise<MimeBundle> {
    const svg = await this.#svg();
    const spec = followingTheme(await this.#spec());
    return { [VEGA_LITE_MIME]: spec, "image/svg+xml": svg, "text/plain": await this.#description() };
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  toString(): string {
    return "Chart: use await chart.show() to draw it.";
  }

  async #description(): Promise<string> {
    return String((await this.#spec()).description ?? "A chart.");
  }
}
