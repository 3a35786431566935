import type { SparkSession } from "../../api/spark-session.js";
import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { inputsOf } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { isClientRead } from "../../engines/connect/placement.js";
import type { Rule } from "../../frame/session/check-rules.js";
import type { Drop } from "../../frame/session/session.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { FINDING_MIME } from "../../runtime/display/mime.js";
import { callout } from "../../runtime/display/notice.js";
import { noteProvenance } from "../../runtime/display/provenance.js";
import type { Finding } from "./finding.js";
import { nodesOf, Probe } from "./probe.js";
import { fanOuts } from "./rules/fan-out.js";
import type { Fit } from "./rules/labels.js";
import { clusteredCopies, indexedLabel, labelLeak } from "./rules/labels.js";
import { inTurn, lostRows } from "./rules/lost-rows.js";
import { placeholderKeys } from "./rules/placeholder-key.js";
import { rowSource, seenData } from "./rules/seen-data.js";
import { silentNulls } from "./rules/silent-null.js";
import type { Drawn } from "./rules/splits.js";
import { splitApart, unseeded } from "./rules/splits.js";
/** Watches a session's work for unsound method. It only ever reads: a check that fails is dropped, and changes no result. */
export class MethodChecks {
  readonly #session: SparkSession;
  readonly #findings = new Map<string, Finding>();
  /** The run of a cell under which each message last showed. */
  readonly #shownIn = new Map<string, number | undefined>();
  readonly #inspected = new WeakSet<Plan>();
  readonly #exempt = new WeakSet<Plan>();
  readonly #drops = new WeakMap<Plan, Drop>();
  readonly #folds = new WeakSet<Plan>();

  constructor(session: SparkSession) {
    this.#session = session;
  }

  get findings(): Finding[] {
    return [...this.#findings.values()];
  }

  noteSeed(method: string, seed: number | bigint | undefined): void {
    if (seed === undefined || seed === null) this.#report(unseeded(method));
    else noteProvenance({ seed: `${method}: ${seed}` });
  }

  noteDrop(result: Plan, drop: Drop): void {
    this.#drops.set(result, inTurn(this.#drops.get(drop.input), drop));
  }

  noteFold(rows: Plan): void {
    this.#folds.add(rowSource(rows));
  }

  /** The library's own steps, from `result` down to `input`, are not the user's method. */
  exempt(result: Plan, input: Plan): Plan {
    for (const plan of nodesOf(result, (it) => it === input)) if (plan !== input) this.#exempt.add(plan);
    return result;
  }

  noteZip(left: Drawn, right: Drawn): void {
    this.#report(splitApart(left, right));
  }

  /** Looks once at each node of a plan that is about to run. */
  async inspect(top: Plan): Promise<void> {
    const isDone = (plan: Plan): boolean => this.#inspected.has(plan) || isClientRead(plan);
    const nodes = [...nodesOf(top, isDone)].filter((plan) => !isDone(plan));
    for (const plan of nodes) this.#inspected.add(plan);
    for (const [i, plan] of [...nodes.entries()].reverse()) {
      if (this.#exempt.has(plan)) continue;
      const drop = this.#drops.get(plan);
      const above = nodes.slice(0, i);
      const isContinued =
        drop && above.some((it) => inputsOf(it)[0] === plan && this.#drops.get(it)?.input === drop.input);
      if (drop && !isContinued) await this.#apply("lost-rows", (probe) => lostRows(drop, probe));
      await this.#apply("silent-null", (probe) => silentNulls(plan, above, probe));
      if (plan.kind !== "aggregate") continue;
      await this.#apply("placeholder-key", (probe) => placeholderKeys(plan, above, probe));
      await this.#apply("fan-out", (probe) => fanOuts(plan, probe));
    }
  }

  async inspectFit(fit: Fit): Promise<void> {
    await this.#apply("indexed-label", async () => indexedLabel(fit));
    await this.#apply("label-leak", (probe) => labelLeak(fit, probe));
    await this.#apply("fan-out", (probe) => clusteredCopies(fit, probe));
  }

  inspectScoring(plan: Plan, prediction: Attribute): Promise<void> {
    return this.#apply("seen-data", (probe) => seenData(plan, prediction, this.#folds, probe));
  }

  async #apply(rule: Rule, check: (probe: Probe) => Promise<Finding | Finding[] | undefined>): Promise<void> {
    const { engine, conf, cluster } = this.#session;
    if (!conf.isChecked(rule)) return;
    try {
      for (const found of [await check(new Probe(engine, conf.settings, !cluster || conf.checksOnCluster))].flat())
        this.#report(found);
    } catch (error) {
      // If the data is at fault, the user's own query is about to say so.
      if (!(error instanceof KindlabError) || error.condition === "INTERRUPTED") throw error;
    }
  }

  #report(found: Finding | undefined): void {
    if (!found || !this.#session.conf.isChecked(found.rule)) return;
    const cell = currentFrontEnd().cellRun?.();
    if (this.#shownIn.has(found.message) && this.#shownIn.get(found.message) === cell) return;
    this.#shownIn.set(found.message, cell);
    this.#findings.set(found.message, found);
    currentFrontEnd().emit({ [FINDING_MIME]: found, ...callout(`Finding (${found.rule})`, found.message, "#b5379b") });
  }
}
