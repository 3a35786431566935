import { median, peakOf, spreadOf, type TableRow } from "./figures.js";
import { type Measurement, measure } from "./measure.js";
import type { Outcome } from "./sides/side.js";

/** A program and its arguments. It prints an `Outcome` as its last line. */
export type Side = readonly string[];

type Run = Measurement & Outcome;

export interface Duel {
  readonly work: string;
  readonly ours: Side;
  readonly peers: Readonly<Record<string, Side>>;
  /** How far each number of a peer's answer may be from ours, as a share of it. */
  readonly tolerance: number;
  /** Our side on some rows, and on ten times as many. Either may be `ours` itself. */
  readonly scaled: { readonly smaller: Side; readonly larger: Side };
}

/** Its seconds are those that the side reports, which leave out its start. */
export async function runSide([program, ...args]: Side): Promise<Run> {
  const measurement = await measure(program, args);
  const lastLine = measurement.stdout.trim().split("\n").at(-1) as string;
  return { ...measurement, ...JSON.parse(lastLine) };
}

function agree(ours: readonly number[], theirs: readonly number[], tolerance: number): boolean {
  if (ours.length !== theirs.length) return false;
  return ours.every((value, i) => Math.abs(value - theirs[i]) <= tolerance * Math.abs(value));
}

/** The sides take turns. It gives a row for each peer, and fails if their answers differ. */
export async function duel({ work, ours, peers, tolerance, scaled }: Duel, runs: number): Promise<TableRow[]> {
  const ourRuns: Run[] = [];
  const rivals = Object.entries(peers).map(([peer, side]) => ({ peer, side, peerRuns: [] as Run[] }));
  for (let run = 1; run <= runs; run++) {
    console.error(`${work}, run ${run} of ${runs}`);
    ourRuns.push(await runSide(ours));
    for (const { side, peerRuns } of rivals) peerRuns.push(await runSide(side));
  }
  async function secondsOn(side: Side): Promise<number> {
    if (side === ours) return median(ourRuns.map(({ seconds }) => seconds));
    return (await runSide(side)).seconds;
  }
  const growth = (await secondsOn(scaled.larger)) / (await secondsOn(scaled.smaller));

  return rivals.map(({ peer, peerRuns }, place) => {
    const rounds = ourRuns.map((ourRun, i) => ({ ourRun, peerRun: peerRuns[i] }));
    for (const { ourRun, peerRun } of rounds) {
      if (!agree(ourRun.answer as number[], peerRun.answer as number[], tolerance)) {
        throw new Error(`${work}: kindlab gave ${ourRun.answer}, and ${peer} gave ${peerRun.answer}.`);
      }
    }
    return {
      Work: work,
      Peer: peer,
      "kindlab, s": spreadOf(ourRuns, ({ seconds }) => seconds),
      "Peer, s": spreadOf(peerRuns, ({ seconds }) => seconds),
      "Share of the peer's time": spreadOf(rounds, ({ ourRun, peerRun }) => ourRun.seconds / peerRun.seconds),
      "kindlab, MB": peakOf(ourRuns),
      "Peer, MB": peakOf(peerRuns),
      "Time for 10× the rows": place === 0 ? `${growth.toFixed(1)}×` : "",
    };
  });
}
