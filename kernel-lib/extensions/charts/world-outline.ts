import { host } from "../../host/index.js";

/** Natural Earth's countries as GeoJSON, to a hundredth of a degree. They go inside the chart, so that it works offline. */
export async function worldOutline(): Promise<object[]> {
  const { feature } = await import("topojson-client");
  const world = host.packages.load("world-atlas/countries-110m.json") as Parameters<typeof feature>[0];
  const { features } = feature(world, world.objects.countries) as unknown as { features: { geometry: object }[] };
  // Rounding further would turn the smallest rings inside out, and they would flood the globe.
  const round = (_: string, value: unknown): unknown => (typeof value === "number" ? Number(value.toFixed(2)) : value);
  return features.map(({ geometry }) => ({ type: "Feature", geometry: JSON.parse(JSON.stringify(geometry, round)) }));
}
