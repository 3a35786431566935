import { notify } from "../../runtime/display/notice.js";

/** Tells the user, once for each kind, of work that a cluster cannot do. */
export class ClientSteps {
  readonly #told = new Set<string>();

  note(what: string, kind: string = what): void {
    if (this.#told.has(kind)) return;
    this.#told.add(kind);
    notify({
      level: "hint",
      message: `${what} runs on this machine, not on the cluster, so its rows come here. With many rows, filter or aggregate first.`,
    });
  }
}
