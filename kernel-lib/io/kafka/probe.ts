import { KindlabError } from "../../core/errors/kindlab-error.js";
import type { ConnectEngine } from "../../engines/connect/connect-engine.js";
import { Options } from "../options.js";
import { readMessage } from "../tables/on-cluster.js";
import { KAFKA_UNREACHABLE, missingTopic } from "./failures.js";
import { checkKafkaOptions, KAFKA, SERVERS } from "./settings.js";

const SHORT_TIMEOUTS = {
  "kafka.default.api.timeout.ms": 4000,
  "kafka.request.timeout.ms": 4000,
  "fetchOffset.numRetries": 1,
  "fetchOffset.retryIntervalMs": 0,
};

/** Has the cluster's Spark try Kafka once. Left to itself it would wait for minutes, and then name neither broker nor topic. */
export async function probeKafka(cluster: ConnectEngine, given: Options, reads: boolean): Promise<void> {
  checkKafkaOptions(given, reads);
  const isKept = (name: string): boolean => /^kafka\./i.test(name) || (reads && /^(subscribe.*|assign)$/i.test(name));
  const kept = Object.fromEntries(given.names.filter(isKept).map((name) => [name, given.text(name)]));
  // No topic's name is empty, so a sink's probe reads nothing.
  const subscribePattern = reads ? undefined : "^$";
  const options = new Options().with({ subscribePattern, ...SHORT_TIMEOUTS, ...kept });
  const root = { limit: { input: readMessage({ format: KAFKA, paths: [], options }, undefined), limit: 1 } };
  try {
    const client = await cluster.client();
    for await (const _ of client.execute({ root })) {
      // Only a failure matters.
    }
  } catch (error) {
    const servers = String(given.text(SERVERS));
    const text = String(error);
    if (/does not host this topic|UnknownTopic/.test(text)) {
      throw missingTopic(servers, `\`${given.text("subscribe", "assign")}\``);
    }
    if (!/Timed out|TimeoutException|resolvable bootstrap/.test(text)) throw error;
    throw new KindlabError(
      KAFKA_UNREACHABLE,
      `Spark at ${cluster.address.shown} cannot reach Kafka at ${servers}.\nStart the broker, or give an address that the cluster can reach.`,
    );
  }
}
