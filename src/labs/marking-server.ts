import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { errorText } from "../../kernel-lib/runtime/error-text.js";
import { Gate } from "../serve/gate.js";
import { type Edit, feedbackFiles, type Standing, updateFolder } from "./graded-folder.js";
import { feedbackPage } from "./pages/feedback-page.js";
import { markingPage, savedState } from "./pages/marking-page.js";
import { summaryPage } from "./pages/summary-page.js";

const HOST = "127.0.0.1";
const MAX_EDIT_BYTES = 100_000;

interface Reply {
  readonly status: number;
  readonly type: "text/html" | "text/plain" | "application/json";
  readonly body: string;
}

const html = (body: string): Reply => ({ status: 200, type: "text/html", body });
const refusal = (status: number, body: string): Reply => ({ status, type: "text/plain", body });

/** Serves the marking pages of a graded folder. It keeps nothing itself: each request reads the files, and each edit is written. */
export class MarkingServer {
  readonly #folder: string;
  readonly #token = randomBytes(24).toString("base64url");
  readonly #gate = new Gate(HOST, [], this.#token);
  readonly #server: Server = createServer((request, response) => void this.#respond(request, response));
  readonly #told: Set<string>;
  #queue: Promise<unknown> = Promise.resolve();

  /** `told` has the remarks that the teacher has seen already. */
  constructor(folder: string, told: readonly string[] = []) {
    this.#folder = folder;
    this.#told = new Set(told);
  }

  /** Starts, and gives the address to open. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.#server.listen(port, HOST), "listening");
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new KindlabError("CANNOT_LISTEN", `Cannot listen on port ${port} (${code}). Name another with --port.`);
    }
    return `http://${HOST}:${(this.#server.address() as AddressInfo).port}/?token=${this.#token}`;
  }

  async close(): Promise<void> {
    this.#server.close();
    await this.#queue;
    this.#server.closeAllConnections();
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status, type, body } = await this.#replyTo(request).catch((error) => refusal(500, errorText(error)));
    const cookie = this.#gate.cookieFor(request);
    if (cookie) response.setHeader("Set-Cookie", cookie);
    response.writeHead(status, {
      "Content-Type": `${type}; charset=utf-8`,
      "Cache-Control": "no-store",
      "X-Content-Type-Options": "nosniff",
      "X-Frame-Options": "DENY",
    });
    response.end(body);
  }

  async #replyTo(request: IncomingMessage): Promise<Reply> {
    const refused = this.#gate.refusalOf(request);
    if (refused) return refusal(refused.status, "Open the whole address that `kindlab mark --serve` printed.");
    const path = decodeURIComponent(new URL(request.url ?? "/", "http://host").pathname);
    if (request.method === "POST" && path === "/marks") return this.#save(request);
    if (request.method !== "GET" || path === "/favicon.ico") return refusal(404, "There is no such page.");

    const { results, cards, remarks } = await this.#update();
    const files = feedbackFiles(cards);
    if (path === "/") return html(summaryPage(results, cards, { files, remarks, isServed: true }));
    const index = results.questions.findIndex(({ id }) => path === `/questions/${id}`);
    if (index >= 0) return html(markingPage(results, cards, index));
    const card = cards.find(({ student }) => path === `/feedback/${files.get(student)}`);
    return card ? html(feedbackPage(card, results)) : refusal(404, "There is no such page.");
  }

  async #save(request: IncomingMessage): Promise<Reply> {
    if (!(Number(request.headers["content-length"]) <= MAX_EDIT_BYTES)) return refusal(413, "The comment is too long.");
    const edit = await json(request).catch(() => undefined);
    if (!isEdit(edit)) return refusal(400, "This is not a mark.");
    const { cards } = await this.#update(edit);
    const card = cards.find(({ student }) => student === edit.student);
    const index = card?.scores.findIndex(({ question }) => question.id === edit.question) ?? -1;
    if (!card || index < 0) return refusal(404, "This answer is no longer in the results.");
    return { status: 200, type: "application/json", body: JSON.stringify(savedState(cards, card, index)) };
  }

  /** One at a time, since each reads what the last wrote. */
  async #update(edit?: Edit): Promise<Standing> {
    const updating = this.#queue.then(() => updateFolder(this.#folder, { edit }));
    this.#queue = updating.catch(() => undefined);
    const standing = await updating;
    for (const remark of standing.remarks) {
      if (!this.#told.has(remark)) console.error(remark);
      this.#told.add(remark);
    }
    return standing;
  }
}

function isEdit(value: unknown): value is Edit {
  const { student, question, digest, mark = "", comment = "" } = (value ?? {}) as Record<string, unknown>;
  return [student, question, digest, mark, comment].every((field) => typeof field === "string");
}
