import { createHash } from "node:crypto";

/** A short name for a text, which no other text has. */
export const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 32);
