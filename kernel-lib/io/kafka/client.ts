/** What every Kafka client here is given. It retries briefly, so that a broker that is down is named within seconds. */
export const CLIENT = {
  clientId: "kindlab",
  retries: 2,
  retryDelay: 300,
  connectTimeout: 2000,
  requestTimeout: 15_000,
} as const;
