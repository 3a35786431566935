import { expect, test } from "vitest";
import { hdfsStore } from "#dist/kernel-lib/io/hdfs/hdfs-store.js";

/** A cluster whose DataNode cuts every download, and whose NameNode gives these answers in turn. */
function cuttingCluster(...statuses) {
  return {
    status: async () => statuses.shift(),
    download: async () => {
      throw new Error("the connection was cut");
    },
  };
}

test("a small file that is removed while it is read counts as gone", async () => {
  const store = hdfsStore(cuttingCluster({ size: 5 }, undefined));
  expect(await store.readText("/table/marker")).toBeUndefined();
});

test("one that is still there and cannot be read is an error", async () => {
  const store = hdfsStore(cuttingCluster({ size: 5 }, { size: 5 }));
  await expect(store.readText("/table/marker")).rejects.toThrow("the connection was cut");
});
