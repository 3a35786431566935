// Sends every session of a test file to the Spark that servers.ts started.
process.env.SPARK_REMOTE = process.env.TEST_SPARK;
