import { type ServiceError, status } from "@grpc/grpc-js";
import { KindlabError } from "../../../core/errors/kindlab-error.js";
import type { Address } from "../address.js";
import type { Answer } from "../message.js";

const MAX_MESSAGE_LENGTH = 600;

const CONNECTION_FAULTS: readonly [RegExp, string][] = [
  [/ECONNREFUSED/, "nothing listens there. Start the server, or check its port"],
  [/Name resolution failed/i, "there is no such host"],
  [
    /certificate|altnames/i,
    "its TLS certificate is not trusted. Name the file of its authority in NODE_EXTRA_CA_CERTS",
  ],
  [/SSL|TLS/, "it does not speak TLS. Leave out use_ssl=true"],
  [/No connection established/, "it closed the connection. Check the port, and whether it needs ;use_ssl=true"],
];

export const isGrpcError = (error: unknown): error is ServiceError =>
  error instanceof Error && "details" in error && typeof (error as ServiceError).code === "number";

/** Whether the connection failed, and not the work. */
export function isConnectionLost({ code, details }: ServiceError): boolean {
  const isLost = code === status.UNAVAILABLE || code === status.DEADLINE_EXCEEDED || code === status.CANCELLED;
  return isLost || /RST_STREAM|INVALID_CURSOR\.DISCONNECTED/.test(details);
}

export function unreachable({ shown }: Address, reason: string): KindlabError {
  return new KindlabError("CLUSTER_UNREACHABLE", `Cannot reach Spark at ${shown}: ${reason}.`);
}

/** The id by which the server keeps an error's causes. It is a field of the trailer, after its name and its length. */
export function errorIdOf({ metadata }: ServiceError): string | undefined {
  const [trailer] = metadata?.get("grpc-status-details-bin") ?? [];
  return /errorId..([\da-f-]{36})/s.exec(trailer?.toString("latin1") ?? "")?.[1];
}

/** What the user should see for a failed call. `chain` is the server's error and its causes, if they are known. */
export function clusterError(address: Address, error: ServiceError, chain: readonly Answer[]): KindlabError {
  const { shown, token } = address;
  if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) {
    const fault = token ? "refused the token" : "needs a token";
    return new KindlabError(
      "CLUSTER_UNAUTHENTICATED",
      `Spark at ${shown} ${fault}.\nGive the right one in SPARK_CONNECT_AUTHENTICATE_TOKEN, or as ;token=… in the address.`,
    );
  }
  if (error.code === status.UNIMPLEMENTED) return unreachable(address, "what answers there is not Spark Connect 4");
  if (isConnectionLost(error)) {
    const fault = CONNECTION_FAULTS.find(([pattern]) => pattern.test(error.details));
    return unreachable(address, fault?.[1] ?? "the connection was cut");
  }

  const texts = (chain.length ? chain.map((it) => String(it.message ?? "")) : [error.details]).filter(Boolean);
  // A failed job's own message is a stack trace. Its causes say what happened.
  const causes = texts.filter((text, i) => i === texts.length - 1 || !text.startsWith("Job aborted"));
  const condition = /\[([A-Z][A-Z\d_]+(?:\.[A-Z\d_]+)*)\]/.exec(causes[0] ?? "")?.[1] ?? "CLUSTER_ERROR";
  if (condition === "OPERATION_CANCELED") return interrupted();
  if (/^INVALID_HANDLE\.SESSION/.test(condition)) {
    return new KindlabError(
      "SESSION_OR_CONTEXT_NOT_EXISTS",
      `Spark at ${shown} was restarted, or ended this idle session.\nRun await spark.stop(), and then the notebook again.`,
    );
  }
  const summaries = causes.map(summaryOf);
  const outermost = summaries[0] ?? "It gave no reason.";
  const rootCause = summaries.at(-1) ?? outermost;
  const detail = outermost.includes(rootCause) ? outermost : `${outermost}\nThe cause: ${rootCause}`;
  const redacted = token ? detail.replaceAll(token, "***") : detail;
  return new KindlabError(condition, `${redacted}\n(From Spark at ${shown})`);
}

export const interrupted = (): KindlabError => new KindlabError("INTERRUPTED", "The query was interrupted.");

/** A message without its class, its plan and its stack. */
function summaryOf(text: string): string {
  const [start] = text.split(/\s*SQLSTATE: |\n\tat |\n== |;\n/);
  return start
    .replace(/^\[[A-Z\d_.]+\] /, "")
    .slice(0, MAX_MESSAGE_LENGTH)
    .trim();
}
