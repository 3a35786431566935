// What an app's page and its function say to each other. JupyterLab and `kindlab serve` both only carry these.

export type PageMessage =
  /** Starts a visitor's view, or says that it has changed size. */
  | { type: "resize"; width: number }
  /** `turn` counts the page's inputs, so that it can tell when a drawing has caught up with them. */
  | { type: "input"; values: Record<string, unknown>; turn: number }
  | { type: "download"; id: string }
  | { type: "close" };

export type AppMessage =
  | { type: "draw"; html: string; turn: number }
  | { type: "file"; name: string; base64: string }
  | { type: "refusal"; reason: string; turn: number };
