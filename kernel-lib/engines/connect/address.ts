import { KindlabError } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";

const DEFAULT_PORT = 15002;
const MAX_PORT = 65_535;
const CONNECTION_STRING = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d+))?\/?(?:;(.*))?$/is;
/** What stands for a token in a saved notebook. */
const HIDDEN = "***";

/** What a connection string says. */
export interface Address {
  /** `host:port`. */
  readonly target: string;
  /** How errors speak of it: it holds no secret. */
  readonly shown: string;
  readonly isLoopback: boolean;
  readonly usesTls: boolean;
  readonly token: string | undefined;
  readonly userId: string | undefined;
  readonly userAgent: string;
  readonly sessionId: string | undefined;
  /** The parameters that Spark does not define, which go to the server with each request. */
  readonly headers: Readonly<Record<string, string>>;
}

/** Reads `sc://host:port/;name=value;…`. Its errors quote no part of it, since any part may be a misplaced token. */
export function parseAddress(text: string): Address {
  const [, hostName, port = String(DEFAULT_PORT), parameters = ""] = CONNECTION_STRING.exec(String(text).trim()) ?? [];
  if (!hostName) throw invalidAddress(/^sc:\/\//i.test(text) ? "is not well formed" : "must start with sc://");
  if (Number(port) < 1 || Number(port) > MAX_PORT) throw invalidAddress("needs a port from 1 to 65535");

  const pairs = parameters.split(";").filter(Boolean).map(parseParameter);
  const {
    use_ssl,
    token: givenToken,
    user_id,
    user_agent,
    session_id,
    grpc_max_message_size,
    ...headers
  } = Object.fromEntries(pairs) as Record<string, string | undefined>;
  const token = givenToken && givenToken !== HIDDEN ? givenToken : tokenFromEnvironment();
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(hostName);
  return {
    target: `${hostName}:${port}`,
    shown: `sc://${hostName}:${port}`,
    isLoopback,
    // As in PySpark, a token never crosses a network in the clear.
    usesTls: use_ssl?.toLowerCase() === "true" || (token !== undefined && !isLoopback),
    token,
    userId: user_id,
    userAgent: user_agent ?? "kindlab",
    sessionId: session_id,
    headers: headers as Record<string, string>,
  };
}

function parseParameter(pair: string): [name: string, value: string] {
  const [, name, value] = /^([\w.-]+)=(.*)$/s.exec(pair) ?? [];
  if (!name) throw invalidAddress("has a parameter that is not name=value");
  const decoded = value.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  if (/[^ -~]/.test(decoded)) throw invalidAddress("has a parameter with a character that a header cannot hold");
  return [name.toLowerCase(), decoded];
}

function tokenFromEnvironment(): string | undefined {
  return host.process.variable("SPARK_CONNECT_AUTHENTICATE_TOKEN")?.trim() || undefined;
}

function invalidAddress(reason: string): KindlabError {
  return new KindlabError(
    "INVALID_CONNECT_URL",
    `The cluster's address ${reason}.\nWrite it as sc://host:15002, or sc://host:443/;use_ssl=true;token=…`,
  );
}

/** The text with the token of each connection string in it hidden. One that code fills in, as `${token}`, stays. */
export function withoutTokens(text: string): string {
  return text.replace(/(sc:\/\/[^\s"'`]{0,2000}?;token=)(?!\$\{)[^;\s"'`\\<]+/gi, `$1${HIDDEN}`);
}
