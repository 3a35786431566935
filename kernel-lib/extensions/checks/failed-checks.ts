import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { Rule } from "../../frame/session/check-rules.js";
import { notifyOnce } from "../../runtime/display/notice.js";

/** The checks that could not run beside one action. */
export class FailedChecks {
  /** Only the error's class is kept, since its text is about a query that the user never wrote. */
  readonly #reasons = new Map<Rule, string>();

  get isEmpty(): boolean {
    return this.#reasons.size === 0;
  }

  add(rule: Rule, error: unknown): void {
    this.#reasons.set(rule, error instanceof KindlabError ? error.condition : "an unexpected error");
  }

  report(): void {
    for (const [rule, reason] of this.#reasons) {
      notifyOnce({
        level: "warning",
        message:
          `The method check \`${rule}\` could not run (${reason}), so it may have missed a finding. Your result is not affected.\n` +
          `To go without it, write spark.conf.set("kindlab.checks.off", "${rule}").`,
      });
    }
  }
}
