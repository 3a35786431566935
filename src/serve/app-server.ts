import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { KindlabError } from "../../kernel-lib/core/errors/kindlab-error.js";
import { escapeHtml } from "../../kernel-lib/runtime/display/escape-html.js";
import { MAX_MESSAGE_BYTES } from "../../kernel-lib/ui/limits.js";
import { pageScript } from "../../kernel-lib/ui/page-script.js";
import type { AppLink } from "./app-link.js";
import type { Gate } from "./gate.js";

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
};
const MAX_MESSAGES_PER_SECOND = 100;
const MAX_NESTING = 8;
const HEARTBEAT_MILLISECONDS = 30_000;
const CLOSE = { badMessage: 1008, full: 1013 };

/** Serves one app as a site. */
export class AppServer {
  readonly #http: Server = createServer((request, response) => this.#answer(request, response));
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  readonly #script = `${pageScript()}\nconnect(document.querySelector("main"));\n`;
  /** Until it is set, the notebook is still running. */
  app: { link: AppLink; title: string } | undefined;

  constructor(
    private readonly gate: Gate,
    private readonly maxVisitors: number,
  ) {
    this.#http.on("upgrade", (request, socket, head) => this.#upgrade(request, socket, head));
  }

  /** Returns the port. */
  async listen(host: string, port: number): Promise<number> {
    this.#http.listen(port, host);
    await once(this.#http, "listening").catch(({ code }: NodeJS.ErrnoException) => {
      const reason =
        code === "EADDRINUSE"
          ? "another program is using that port. Choose one with --port"
          : `${code}. Check --host and --port`;
      throw new KindlabError("CANNOT_LISTEN", `Cannot listen on ${host}:${port}: ${reason}.`);
    });
    return (this.#http.address() as AddressInfo).port;
  }

  close(): void {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#http.close();
    this.#http.closeAllConnections();
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const reply = (status: number, type: string, body: string, more: object = {}): void =>
      void response.writeHead(status, { ...HEADERS, "content-type": `text/${type}; charset=utf-8`, ...more }).end(body);
    const refusal = this.gate.refusalOf(request);
    const cookie = this.gate.cookieFor(request);
    const [path] = String(request.url).split("?");

    if (refusal) {
      reply(refusal.status, "plain", refusal.reason);
    } else if (request.method !== "GET" && request.method !== "HEAD") {
      reply(405, "plain", "Only GET is answered here.", { allow: "GET, HEAD" });
    } else if (path === "/page.js") {
      reply(200, "javascript", this.#script);
    } else if (path !== "/") {
      reply(404, "plain", "There is nothing here.");
    } else if (this.app) {
      reply(200, "html", pageOf(this.app.title, this.app.link.still), cookie ? { "set-cookie": cookie } : {});
    } else {
      reply(503, "plain", "The notebook is still running. This page will reload by itself.", { refresh: "2" });
    }
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on("error", () => socket.destroy());
    const isKnown = this.app && String(request.url).split("?")[0] === "/socket";
    const status = this.gate.refusalOf(request)?.status ?? (isKnown ? undefined : 404);
    if (status) socket.end(`HTTP/1.1 ${status} Refused\r\nconnection: close\r\n\r\n`, () => socket.destroy());
    else this.#sockets.handleUpgrade(request, socket, head, (opened) => this.#accept(opened));
  }

  #accept(socket: WebSocket): void {
    // A broken or oversized frame closes the socket by itself.
    socket.on("error", () => undefined);
    const present = [...this.#sockets.clients].filter((it) => it.readyState === it.OPEN).length;
    if (!this.app || present > this.maxVisitors) {
      socket.close(CLOSE.full, `This app has its limit of ${this.maxVisitors} visitors. Try again later.`);
      return;
    }
    const visit = this.app.link.visit((message) => socket.send(JSON.stringify(message)));
    let second = 0;
    let messages = 0;
    let isAlive = true;
    socket.on("message", (bytes) => {
      const now = Math.floor(Date.now() / 1000);
      if (now !== second) messages = 0;
      second = now;
      messages++;
      const message = messages <= MAX_MESSAGES_PER_SECOND ? parseMessage(String(bytes)) : undefined;
      if (!message) {
        socket.close(CLOSE.badMessage, "The page sent too much, or something that is not a message. Reload it.");
      } else if (socket.readyState === socket.OPEN) {
        visit.send(message);
      }
    });
    // A visitor who vanishes without a word must not keep a place.
    const heartbeat = setInterval(() => {
      if (isAlive) socket.ping();
      else socket.terminate();
      isAlive = false;
    }, HEARTBEAT_MILLISECONDS);
    socket.on("pong", () => {
      isAlive = true;
    });
    socket.on("close", () => {
      clearInterval(heartbeat);
      visit.end();
    });
  }
}

/** Deep nesting would overflow the stack of whatever passes the message on. */
function parseMessage(text: string): object | undefined {
  const isShallow = (value: unknown, depth: number): boolean =>
    typeof value !== "object" ||
    (depth < MAX_NESTING && Object.values(value ?? {}).every((item) => isShallow(item, depth + 1)));
  try {
    const message = JSON.parse(text);
    return typeof message?.type === "string" && isShallow(message, 0) ? message : undefined;
  } catch {
    return undefined;
  }
}

/** The first state is in the page, for a reader without scripts. Its style sheet serves the live app too. */
function pageOf(title: string, still = ""): string {
  const [, style = "", content = ""] = /^(<style>.*?<\/style>)(.*)$/s.exec(still) ?? [];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
${style}
<script type="module" src="page.js"></script>
</head>
<body class="kl-site"><main><noscript>${content}</noscript></main></body>
</html>
`;
}
