import { SparkSession, vegaLite } from "kindlab";
import { expect, test } from "vitest";
import { toSvg } from "#dist/kernel-lib/extensions/charts/render.js";
import { ON_DARK } from "#dist/kernel-lib/extensions/charts/theme.js";
import { DISPLAY, VEGA_LITE_MIME } from "#dist/kernel-lib/runtime/display/mime.js";
import { EXAMPLES, shop } from "./examples.ts";

const df = shop(SparkSession.builder.getOrCreate(), 24);
const coloursOf = (svg) => Array.from(svg.matchAll(/ (?:fill|stroke)="([^"u][^"]*)"/g), ([, colour]) => colour);

/** As JupyterLab's dark theme does: its background goes under the chart's own config. */
const onDark = (spec) => toSvg({ ...spec, config: { background: "#333", ...spec.config } });

test.each(Object.entries(EXAMPLES))("%s takes dark colours on a dark background, and only there", async (_, make) => {
  const bundle = await make(df)[DISPLAY]();
  const light = coloursOf(bundle["image/svg+xml"]);
  expect(light[0]).toBe("white");
  expect(coloursOf(await toSvg(bundle[VEGA_LITE_MIME]))).toEqual(light);
  const dark = light.slice(1).map((colour) => ON_DARK.get(colour) ?? colour);
  expect(coloursOf(await onDark(bundle[VEGA_LITE_MIME]))).toEqual(["#333", ...dark]);
});

test("a user's colours, background and data are kept", async () => {
  const spec = { data: { values: [{ color: "#2b3038" }] }, mark: { type: "point", color: "white" } };
  const shown = (await vegaLite(spec)[DISPLAY]())[VEGA_LITE_MIME];
  expect(shown).toMatchObject(spec);
  const ivory = vegaLite({ ...(await EXAMPLES.bar(df).toSpec()), background: "ivory" });
  expect(coloursOf(await onDark((await ivory[DISPLAY]())[VEGA_LITE_MIME]))).toEqual(coloursOf(await ivory.toSVG()));
});

test("a chart and df.plot say what they are in a string", () => {
  expect(`${df.plot}`).toMatch(/^<Plots: bar, .*heatmap.*>$/);
  expect(`${EXAMPLES.pie(df)}`).toContain("chart.show()");
});
