import { KindlabError } from "../../core/errors/kindlab-error.js";

/** A fault that a restart of the brokers can cause and cure, so a running stream waits it out. */
export const KAFKA_UNREACHABLE = "KAFKA_UNREACHABLE";

/** An error of the client, and those inside it. */
function causesOf(error: unknown): Record<string, unknown>[] {
  if (typeof error !== "object" || error === null) return [];
  const { errors = [], cause } = error as { errors?: unknown[]; cause?: unknown };
  return [error as Record<string, unknown>, ...[...errors, cause].flatMap(causesOf)];
}

export function missingTopic(servers: string, topics: string, advice = ""): KindlabError {
  return new KindlabError(
    "KAFKA_TOPIC_NOT_FOUND",
    `Kafka at ${servers} has no topic ${topics}.${advice}\nCreate it first, or check its name.`,
  );
}

function whyUnreachable(signs: string): string {
  if (/ECONNREFUSED/.test(signs)) return "nothing listens there";
  if (/ENOTFOUND|EAI_AGAIN/.test(signs)) return "there is no such host";
  return "it does not answer";
}

/** What the user should see for an error from the Kafka client. */
export function kafkaError(error: unknown, servers: string, topics: string): unknown {
  if (error instanceof KindlabError) return error;
  const causes = causesOf(error);
  const signs = causes.map(({ code, apiId, message }) => `${code} ${apiId} ${message}`).join("\n");
  // The client's own codes start with this.
  if (!signs.includes("PLT_KFK")) return error;
  if (/AUTHENTICATION/.test(signs)) {
    return new KindlabError(
      "KAFKA_UNAUTHENTICATED",
      `Kafka at ${servers} refused the login. Check kafka.sasl.jaas.config.`,
    );
  }
  if (/UNKNOWN_TOPIC_OR_PARTITION|Unknown topic/.test(signs)) return missingTopic(servers, topics);
  if (/NETWORK|TIMEOUT/.test(signs) || causes.some(({ canRetry, apiId }) => canRetry && apiId)) {
    return new KindlabError(
      KAFKA_UNREACHABLE,
      `Cannot reach Kafka at ${servers}: ${whyUnreachable(signs)}.\nStart the broker, or check kafka.bootstrap.servers and kafka.security.protocol.`,
    );
  }
  return new KindlabError("KAFKA_ERROR", `Kafka at ${servers} failed on ${topics}: ${causes.at(-1)?.message}`);
}
