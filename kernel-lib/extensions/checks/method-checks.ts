import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Attribute } from "../../core/plan/attribute.js";
import { inputsOf } from "../../core/plan/nodes.js";
import type { Plan } from "../../core/plan/plan.js";
import { isClientRead } from "../../engines/connect/placement.js";
import type { Rule } from "../../frame/session/check-rules.js";
import type { Checks, Drop, Inspection, Session } from "../../frame/session/session.js";
import { currentFrontEnd } from "../../runtime/display/front-end.js";
import { FINDING_MIME } from "../../runtime/display/mime.js";
import { callout } from "../../runtime/display/notice.js";
import { noteProvenance } from "../../runtime/display/provenance.js";
import { FailedChecks } from "./failed-checks.js";
import type { Finding } from "./finding.js";
import { nodesOf, Probe } from "./probe.js";
import { fanOuts } from "./rules/fan-out.js";
import type { Fit } from "./rules/labels.js";
import { clusteredCopies, indexedLabel, labelLeak } from "./rules/labels.js";
import { lostRows, mergeDrops } from "./rules/lost-rows.js";
import { placeholderKeys } from "./rules/placeholder-key.js";
import { rowSource, seenData } from "./rules/seen-data.js";
import { silentNulls } from "./rules/silent-null.js";
import type { Drawn } from "./rules/splits.js";
import { splitApart, unseeded } from "./rules/splits.js";

const FINDING_COLOUR = "#b5379b";

type Check = (probe: Probe) => Promise<Finding | Finding[] | undefined>;

/** Watches a session's work for unsound method. It only ever reads, and a check that fails never stops the user's action. */
export class MethodChecks implements Checks {
  readonly #session: Session;
  readonly #findings = new Map<string, Finding>();
  /** The run of a cell under which each message last showed. */
  readonly #shownIn = new Map<string, number | undefined>();
  readonly #inspected = new WeakSet<Plan>();
  readonly #exempt = new WeakSet<Plan>();
  readonly #drops = new WeakMap<Plan, Drop>();
  readonly #folds = new WeakSet<Plan>();

  constructor(session: Session) {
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
    this.#drops.set(result, mergeDrops(this.#drops.get(drop.input), drop));
  }

  noteFold(rows: Plan): void {
    this.#folds.add(rowSource(rows));
  }

  /** The library's own steps, from `result` down to `input`, are not the user's method. */
  exempt(result: Plan, input: Plan): Plan {
    for (const plan of nodesOf(result, (node) => node === input)) {
      if (plan !== input) this.#exempt.add(plan);
    }
    return result;
  }

  noteZip(left: Drawn, right: Drawn): void {
    this.#report(splitApart(left, right));
  }

  /** Looks once at each node of a plan that is about to run. */
  async inspect(top: Plan): Promise<Inspection> {
    const isDone = (plan: Plan): boolean => this.#inspected.has(plan) || isClientRead(plan);
    const nodes = [...nodesOf(top, isDone)].filter((plan) => !isDone(plan));
    const failed = new FailedChecks();
    // Marked first, so that an action that runs at the same time does not repeat the checks.
    this.#setInspected(nodes, true);
    try {
      for (let i = nodes.length - 1; i >= 0; i--) await this.#inspectNode(nodes[i], nodes.slice(0, i), failed);
    } catch (interruption) {
      this.#setInspected(nodes, false);
      throw interruption;
    }
    // If the action fails too, the user is told nothing of these checks, so the next action must try them again.
    if (!failed.isEmpty) this.#setInspected(nodes, false);
    return {
      reportFailures: () => {
        this.#setInspected(nodes, true);
        failed.report();
      },
    };
  }

  /** Looks at what an estimator has just learnt from. */
  async inspectFit(fit: Fit): Promise<void> {
    const failed = new FailedChecks();
    await this.#apply("indexed-label", async () => indexedLabel(fit), failed);
    await this.#apply("label-leak", (probe) => labelLeak(fit, probe), failed);
    await this.#apply("fan-out", (probe) => clusteredCopies(fit, probe), failed);
    failed.report();
  }

  /** Looks at the rows that a model has just been scored on. */
  async inspectScoring(plan: Plan, prediction: Attribute): Promise<void> {
    const failed = new FailedChecks();
    await this.#apply("seen-data", (probe) => seenData(plan, prediction, this.#folds, probe), failed);
    failed.report();
  }

  #setInspected(nodes: readonly Plan[], isInspected: boolean): void {
    for (const plan of nodes) {
      if (isInspected) this.#inspected.add(plan);
      else this.#inspected.delete(plan);
    }
  }

  /** `above` are the nodes that come before this one, from the top of the plan. */
  async #inspectNode(plan: Plan, above: readonly Plan[], failed: FailedChecks): Promise<void> {
    if (this.#exempt.has(plan)) return;
    const drop = this.#drops.get(plan);
    if (drop && !this.#isMergedIntoParent(plan, drop, above)) {
      await this.#apply("lost-rows", (probe) => lostRows(drop, probe), failed);
    }
    await this.#apply("silent-null", (probe) => silentNulls(plan, above, probe), failed);
    if (plan.kind !== "aggregate") return;
    await this.#apply("placeholder-key", (probe) => placeholderKeys(plan, above, probe), failed);
    await this.#apply("fan-out", (probe) => fanOuts(plan, probe), failed);
  }

  /** Drops in a row are checked as one, at the last of them. */
  #isMergedIntoParent(plan: Plan, drop: Drop, above: readonly Plan[]): boolean {
    return above.some((parent) => inputsOf(parent)[0] === plan && this.#drops.get(parent)?.input === drop.input);
  }

  async #apply(rule: Rule, check: Check, failed: FailedChecks): Promise<void> {
    const { engine, conf, cluster } = this.#session;
    if (!conf.isChecked(rule)) return;
    const mayQuery = !cluster || conf.checksOnCluster;
    try {
      const found = await check(new Probe(engine, conf.settings, mayQuery));
      for (const each of [found].flat()) this.#report(each);
    } catch (error) {
      if (error instanceof KindlabError && error.condition === "INTERRUPTED") throw error;
      failed.add(rule, error);
    }
  }

  #report(found: Finding | undefined): void {
    if (!found || !this.#session.conf.isChecked(found.rule)) return;
    const cell = currentFrontEnd().cellRun?.();
    if (this.#shownIn.has(found.message) && this.#shownIn.get(found.message) === cell) return;
    this.#shownIn.set(found.message, cell);
    this.#findings.set(found.message, found);
    currentFrontEnd().emit({
      [FINDING_MIME]: found,
      ...callout(`Finding (${found.rule})`, found.message, FINDING_COLOUR),
    });
  }
}
