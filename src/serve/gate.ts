import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || host === "[::1]" || (isIP(host) === 4 && host.startsWith("127."));
}

export interface Refusal {
  readonly status: number;
  readonly reason: string;
}

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
const parsed = (address: string): URL | undefined => (URL.canParse(address) ? new URL(address) : undefined);

/** Decides who may reach an app. */
export class Gate {
  /** The names, beside this machine's own, under which the app is known. */
  readonly #names: Set<string>;
  readonly #isLocal: boolean;
  readonly #token: string | undefined;

  constructor(boundTo: string, names: readonly string[], token: string | undefined) {
    this.#isLocal = isLoopback(boundTo);
    const known = this.#isLocal ? names : [...names, boundTo, hostname()];
    this.#names = new Set(known.map((name) => name.toLowerCase()));
    this.#token = token;
  }

  allow(name: string): void {
    this.#names.add(name.toLowerCase());
  }

  /** Each token has a cookie of its own, since a browser shares cookies between the ports of one host. */
  get #cookieName(): string {
    return `kindlab-${digest(`name ${this.#token}`).toString("hex", 0, 4)}`;
  }

  /** The cookie that stands for the token, if the request's address holds it. */
  cookieFor(request: IncomingMessage): string | undefined {
    const given = parsed(`http://host${request.url}`)?.searchParams.get("token");
    if (!given || !this.#isToken(given)) return undefined;
    const isSecure = request.headers["x-forwarded-proto"] === "https";
    const cookie = `${this.#cookieName}=${encodeURIComponent(given)}; Path=/; HttpOnly; SameSite=Lax`;
    return isSecure ? `${cookie}; Secure` : cookie;
  }

  refusalOf(request: IncomingMessage): Refusal | undefined {
    const { host = "", origin, cookie = "" } = request.headers;
    const site = parsed(`http://${host}`);
    // A name that somebody else controls could be pointed at this machine, to reach it through a visitor's browser.
    if (!site || !this.#isOwnName(site.hostname)) {
      return { status: 403, reason: "This app is not served under that host name. See --allow-host." };
    }
    const from = origin === undefined ? undefined : parsed(origin);
    // A proxy may give the app's own address as the host, while the page has the proxy's.
    const isOwnOrigin =
      from !== undefined &&
      (from.host === site.host || (this.#names.has(from.hostname) && from.hostname !== site.hostname));
    if (origin !== undefined && !isOwnOrigin) return { status: 403, reason: "This app does not answer other sites." };

    const stored = cookie.split(/;\s*/).find((pair) => pair.startsWith(`${this.#cookieName}=`));
    const hasToken =
      this.#token === undefined ||
      this.cookieFor(request) ||
      (stored && this.#isToken(new URLSearchParams(stored).get(this.#cookieName) ?? ""));
    return hasToken
      ? undefined
      : { status: 401, reason: "This app needs its token. Open the whole address that `kindlab serve` printed." };
  }

  #isOwnName(name: string): boolean {
    return isLoopback(name) || this.#names.has(name) || (!this.#isLocal && isIP(name.replace(/^\[|\]$/g, "")) !== 0);
  }

  #isToken(given: string): boolean {
    return this.#token !== undefined && timingSafeEqual(digest(given), digest(this.#token));
  }
}
