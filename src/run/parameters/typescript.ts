import type TypeScript from "typescript";
import { cacheFolder } from "../../../kernel-lib/runtime/cache-folder.js";
import load from "../../kernel/compiler/load-typescript.cjs";

export const ts: typeof TypeScript = load(cacheFolder("code"), false);
