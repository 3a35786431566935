import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type ClientOptions, WebSocket } from "ws";
import type { AppMessage, PageMessage } from "../kernel-lib/ui/protocol.js";
import { KINDLAB } from "./suite.js";

/** Starts `kindlab serve` on a free port, and resolves with each address that it prints. */
export function serve(
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<{ urls: URL[]; child: ChildProcess }> {
  const child = spawn(process.execPath, [KINDLAB, "serve", ...args, "--port", "0"], {
    ...options,
    env: { ...process.env, ...options.env },
  });
  let errors = "";
  child.stderr.on("data", (chunk) => {
    errors += chunk;
  });
  return new Promise((resolve, reject) => {
    child.stdout.once("data", (chunk) => {
      const addresses = String(chunk).match(/http\S+/g) ?? [];
      resolve({ child, urls: addresses.map((address) => new URL(address)) });
    });
    child.once("close", () => reject(new Error(errors)));
  });
}

/** Uses a served app as its page would, without a browser. */
export class Visitor {
  /** The last drawing. */
  html = "";
  #turn = 0;

  private constructor(readonly socket: WebSocket) {}

  static async arrive(site: URL, options?: ClientOptions): Promise<Visitor> {
    const visitor = new Visitor(new WebSocket(`ws://${site.host}/socket${site.search}`, options));
    await once(visitor.socket, "open");
    await visitor.say({ type: "resize", width: 1200 });
    return visitor;
  }

  /** Resolves with the app's answer, and fails if the server hangs up instead. */
  say(message: PageMessage): Promise<AppMessage> {
    return new Promise((resolve, reject) => {
      const hangUp = (code: number, reason: Buffer): void => reject(new Error(`Closed with ${code}: ${reason}`));
      this.socket.once("close", hangUp).once("message", (bytes) => {
        this.socket.off("close", hangUp);
        const answer: AppMessage = JSON.parse(String(bytes));
        if (answer.type === "draw") this.html = answer.html;
        resolve(answer);
      });
      this.socket.send(JSON.stringify(message));
    });
  }

  /** Sets the input or the tab with this label. */
  set(label: string, value: unknown): Promise<AppMessage> {
    return this.say({ type: "input", values: { [idOf(this.html, label)]: value }, turn: ++this.#turn });
  }
}

/** The id of the last control that starts before a label in a drawing. */
export function idOf(html: string, label: string): string {
  const at = html.search(new RegExp(`> ?${label}( <output|</(span|button|legend|label)>)`));
  const controlsBefore = [...html.slice(0, at).matchAll(/data-(?:key|set)="(\w+)"/g)];
  const control = controlsBefore.at(-1);
  if (at < 0 || !control) throw new Error(`The page has no "${label}".`);
  return control[1];
}
