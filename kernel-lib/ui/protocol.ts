// What an app's page and its function say to each other. JupyterLab and `kindlab serve` both only carry these.
import type { TableMessage, TableRequest } from "../extensions/explore/protocol.js";

export type PageMessage =
  /** The query string of a served page, which comes before its first size. */
  | { type: "address"; query: string }
  | TableRequest
  /** Starts a visitor's view, or says that it has changed size. */
  | { type: "resize"; width: number }
  /** `turn` counts the page's inputs, so that it can tell when a drawing has caught up with them. */
  | { type: "input"; values: Record<string, unknown>; turn: number }
  | { type: "download"; id: string }
  | { type: "close" };

export type AppMessage =
  /** `address` is the query string that brings this view back. */
  | { type: "draw"; html: string; turn: number; address: string; warning?: string }
  | TableMessage
  | { type: "refusal"; reason: string; turn: number };
