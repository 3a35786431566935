import { type Measurement, measure, median, withSpread } from "./measure.js";
import type { Outcome } from "./sides/side.js";

/** A program and its arguments. It prints an `Outcome` as its last line. */
export type Side = readonly string[];

export interface Duel {
  readonly work: string;
  readonly ours: Side;
  readonly peers: Readonly<Record<string, Side>>;
  /** How far each number of a peer's answer may be from ours, as a share of it. */
  readonly tolerance: number;
  /** Our side on a tenth of the rows and on all, or on all and on ten times as many. */
  readonly scaled?: readonly [Side, Side];
}

export const DUEL_HEADER = [
  "Work",
  "Peer",
  "kindlab, s",
  "Peer, s",
  "Share of the peer's time",
  "kindlab, MB",
  "Peer, MB",
  "Time for 10× the rows",
];

export async function runSide([program, ...args]: Side): Promise<Measurement & Outcome> {
  const run = await measure(program, args);
  return { ...run, ...JSON.parse(run.stdout.trim().split("\n").at(-1) as string) };
}

export const peakOf = (runs: readonly Measurement[]): string =>
  String(Math.round(Math.max(...runs.map((it) => it.megabytes ?? Number.NaN))));

/** The sides take turns. It gives a row for each peer, and fails if their answers differ. */
export async function duel({ work, ours, peers, tolerance, scaled }: Duel, runs: number): Promise<string[][]> {
  const sides = [ours, ...Object.values(peers)];
  const results = sides.map((): (Measurement & Outcome)[] => []);
  for (let run = 1; run <= runs; run++) {
    console.error(`${work}, run ${run} of ${runs}`);
    for (const [i, side] of sides.entries()) results[i].push(await runSide(side));
  }
  const [mine, ...others] = results;
  const secondsOn = async (side: Side): Promise<number> =>
    side === ours ? median(mine.map((it) => it.seconds)) : (await runSide(side)).seconds;
  const growth = scaled ? `${((await secondsOn(scaled[1])) / (await secondsOn(scaled[0]))).toFixed(1)}×` : "";

  return Object.keys(peers).map((peer, i) => {
    const [a, b] = [mine[0].answer, others[i][0].answer] as number[][];
    if (a.length !== b.length || a.some((value, at) => !(Math.abs(value - b[at]) <= tolerance * Math.abs(value)))) {
      throw new Error(`${work}: kindlab gave ${a}, and ${peer} gave ${b}.`);
    }
    const times = [mine, others[i]].map((side) =>
      withSpread(
        side.map((it) => it.seconds),
        2,
      ),
    );
    return [
      work,
      peer,
      ...times,
      withSpread(
        mine.map((it, run) => it.seconds / others[i][run].seconds),
        2,
      ),
      peakOf(mine),
      peakOf(others[i]),
      i === 0 ? growth : "",
    ];
  });
}
