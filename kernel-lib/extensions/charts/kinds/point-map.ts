import { invalidArgument } from "../../../core/errors/kindlab-error.js";
import type { Frame } from "../../../frame/frame.js";
import * as verbs from "../../../frame/verbs/index.js";
import { type ChartData, chartData, counted, type Datum, forDrawing, type Role, valuesIn } from "../chart-data.js";
import type { Draw } from "../encoding.js";
import type { MapOptions } from "../options.js";
import { fetchSample, withPosition } from "../reduce-rows.js";
import { LAND, SEAM, type Spec } from "../theme.js";
import { worldOutline } from "../world-outline.js";
import { dots } from "./scatter.js";

const MAP_SIZE = { width: 680, height: 340 };
const MAX_LONGITUDE = 180;
const MAX_LATITUDE = 90;
/** The least span of a map, in degrees, since its coasts are coarse. */
const SMALLEST_SPAN = 12;
const MARGIN_SHARE = 0.12;

export function pointMap(frame: Frame, options: MapOptions): Draw {
  const { longitude, latitude, color, size, label, format } = options;
  if (!longitude || !latitude) throw invalidArgument("A map needs the columns `longitude` and `latitude`.");
  const width = options.width ?? MAP_SIZE.width;
  const height = options.height ?? MAP_SIZE.height;
  const source = chartData(frame, {
    columns: { x: longitude, y: latitude, color, size, label },
    required: [],
    numbers: ["x", "y", "size"],
  });

  return async (fallback) => {
    const data = await onTheGlobe(forDrawing(source));
    const rows = await fetchSample(data);
    const land = {
      data: { values: await worldOutline() },
      mark: { type: "geoshape", fill: LAND, stroke: SEAM, strokeWidth: 0.6, clip: true, aria: false },
    };
    const { mark, encoding } = dots(data, rows, fallback, format);
    const position = {
      longitude: { field: "x", type: "quantitative" },
      latitude: { field: "y", type: "quantitative" },
    };
    const points = { mark, encoding: { ...(encoding as Spec), ...position } };
    const view = { projection: projectionAround(rows, width, height), layer: [land, points] };
    return { data, rows, view, width, height };
  };
}

/** Only the rows that have a place on the map. The chart says how many lie beyond it. */
async function onTheGlobe(data: ChartData): Promise<ChartData> {
  const placed = withPosition(data.frame);
  const inside = verbs.filter(placed, `abs(x) <= ${MAX_LONGITUDE} AND abs(y) <= ${MAX_LATITUDE}`);
  const outside = await verbs.count(verbs.filter(placed, `abs(x) > ${MAX_LONGITUDE} OR abs(y) > ${MAX_LATITUDE}`));
  if (outside > 0) {
    data.notes.push(`${counted(outside)} rows lie outside the globe. Are longitude and latitude swapped?`);
  }
  return { ...data, frame: inside };
}

function projectionAround(rows: readonly Datum[], width: number, height: number): Spec {
  const [west, east] = extentOf(rows, "x", MAX_LONGITUDE);
  const [south, north] = extentOf(rows, "y", MAX_LATITUDE);
  const pixelsPerDegree = Math.min(width / (east - west), height / (north - south));
  return {
    type: "equirectangular",
    center: [(west + east) / 2, (south + north) / 2],
    scale: (pixelsPerDegree * 180) / Math.PI,
    translate: [width / 2, height / 2],
  };
}

/** The degrees that the rows reach over, with a margin. With no rows, the whole globe's. */
function extentOf(rows: readonly Datum[], role: Role, limit: number): [low: number, high: number] {
  const values = rows.length ? valuesIn(rows, role) : [-limit, limit];
  const low = Math.min(...values);
  const high = Math.max(...values);
  const margin = Math.max((high - low) * MARGIN_SHARE, (SMALLEST_SPAN - (high - low)) / 2);
  return [Math.max(low - margin, -limit), Math.min(high + margin, limit)];
}
