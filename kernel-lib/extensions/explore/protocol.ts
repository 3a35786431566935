// What a live table's page and the kernel say to each other. The kernel keeps the state and draws it.

export type Action =
  /** Asks for a drawing of the present state, and tries again whatever has failed. */
  | { do: "show" }
  /** With `add`, the column becomes one more key. */
  | { do: "sort"; column: number; add?: boolean }
  | { do: "page"; to: "first" | "previous" | "next" | "last" }
  | { do: "pageSize"; value: string }
  | { do: "search"; value: string }
  /** Opens the form for a column's filter, or with no column closes it. */
  | { do: "editFilter"; column?: number }
  | { do: "filter"; column: number; test: string; value: string }
  | { do: "removeFilter"; index: number }
  | { do: "reset" }
  | { do: "toggleCode" }
  | { do: "chart"; axis: "x" | "y"; value: string }
  /** Says which columns are in view. */
  | { do: "see"; columns: number[] }
  /** Asks for summaries that cost too much to be computed unasked. */
  | { do: "summarise" }
  | { do: "download" };

export interface TableRequest {
  type: "table";
  id: string;
  action: Action;
}

/** Without `html`, the kernel no longer has the table. */
export interface TableDrawing {
  type: "table";
  id: string;
  html?: string;
}

export interface FileMessage {
  type: "file";
  name: string;
  base64: string;
}

export type TableMessage = TableDrawing | FileMessage;
