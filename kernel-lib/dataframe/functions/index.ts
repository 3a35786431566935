export * from "./aggregates.js";
export * from "./basics.js";
export * from "./datetime.js";
export * from "./files.js";
export * from "./rounding.js";
export * from "./windows.js";
