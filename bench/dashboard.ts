import { once } from "node:events";
import { median, printTable, type TableRow } from "./figures.js";
import { realDataFolder } from "./real-data.js";
import { inClone, type Suite } from "./suite.js";
import { serve, Visitor } from "./visitor.js";

const CROWD = 20;
/** The slider's range, without the 10 at which it starts. */
const SLIDER_VALUES = [3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20];

/** Moves a slider through its values, and times each answer. `where` picks the rows, and so which charts must be new. */
async function slide(site: URL, where: string): Promise<{ times: number[]; errors: number }> {
  const visitor = await Visitor.arrive(site);
  await visitor.set("Where", where);
  await visitor.set("Analytics", "Analytics");
  const result = { times: [] as number[], errors: 0 };
  for (const value of SLIDER_VALUES) {
    const started = performance.now();
    const answer = await visitor.set("Products", value);
    result.times.push(performance.now() - started);
    if (answer.type !== "draw" || answer.html.includes("kl-error")) result.errors++;
  }
  visitor.socket.close();
  return result;
}

/** The online-retail dashboard on the real data: one visitor, and then a crowd who each look at another country. */
export const dashboard: Suite = async ({ isWanted }) => {
  if (!isWanted("dashboard")) return;
  const { urls, child } = await serve([inClone("notebooks/online-retail.ipynb"), "--data", realDataFolder()]);
  try {
    const guide = await Visitor.arrive(urls[0]);
    guide.socket.close();
    const [everywhere, ...places] = Array.from(guide.html.matchAll(/<option value="([^"]+)"/g), ([, name]) => name);
    const rows: TableRow[] = [];
    for (const choices of [[everywhere], places.slice(0, CROWD)]) {
      const results = await Promise.all(choices.map((where) => slide(urls[0], where)));
      const times = results.flatMap((it) => it.times);
      const errors = results.reduce((sum, it) => sum + it.errors, 0);
      rows.push({
        "Visitors at once": String(choices.length),
        "Slider moves": String(times.length),
        "Median, ms": median(times).toFixed(0),
        "Slowest, ms": Math.max(...times).toFixed(0),
        Errors: String(errors),
      });
    }
    printTable(rows);
  } finally {
    child.kill();
    await once(child, "close");
  }
};
