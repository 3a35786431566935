import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** Serves `handle` on loopback until the test ends, and returns its address. */
export async function webServer(handle) {
  const server = createServer(handle);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
