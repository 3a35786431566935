export * as F from "./index.js";
