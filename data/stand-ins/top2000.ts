import type { StandInFiles } from "../catalogue.js";
import { csv, Dice, rounded, times } from "./tools.js";

const HEADER =
  "Global Rank,Company,Sales ($billion),Profits ($billion),Assets ($billion),Market Value ($billion),Country,Continent,Latitude,Longitude";

const COUNTRIES = [
  ["USA", "North America", 39.5, -98.4],
  ["Japan", "Asia", 36.5, 138.5],
  ["China", "Asia", 35.5, 103.5],
  ["United Kingdom", "Europe", 53.5, -2.5],
  ["Germany", "Europe", 51.2, 10.4],
  ["India", "Asia", 22.5, 79.5],
  ["Canada", "North America", 57.5, -105.5],
  ["Australia", "Oceania", -25.5, 134.5],
  ["Brazil", "South America", -11.5, -52.5],
  ["South Africa", "Africa", -29.5, 24.5],
] as const;

export function make(): StandInFiles {
  const dice = new Dice(4);
  const sizes = times(1900, () => dice.around(9, 1)).sort((a, b) => b - a);
  const rows = sizes.map((size, i) => {
    const sales = dice.chance(0.002) ? 0 : dice.around(size, 0.55);
    const amounts = [sales, sales * dice.between(-0.04, 0.17), dice.around(2.2 * size, 0.9), dice.around(size, 0.6)];
    return [
      i + 1,
      `Company ${i + 1}${i % 9 === 0 ? ", Société Anonyme" : ""}`,
      ...amounts.map((it) => rounded(it, 1)),
      ...dice.pick(COUNTRIES, 2),
    ];
  });
  return { "Top2000CompaniesGlobally.csv": csv(HEADER, rows, "\n") };
}
