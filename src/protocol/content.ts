import type { MimeBundle } from "../../kernel-lib/runtime/display/mime.js";

export interface ExecuteRequest {
  code: string;
  silent?: boolean;
  store_history?: boolean;
  user_expressions?: Record<string, string>;
  allow_stdin?: boolean;
  /** Whether a failure aborts the requests that are queued behind this one. */
  stop_on_error?: boolean;
}

export interface ErrorContent {
  ename: string;
  evalue: string;
  traceback: string[];
}

export interface ExecuteReply extends Partial<ErrorContent> {
  status: "ok" | "error" | "aborted" | "abort";
  execution_count?: number;
}

export interface StreamContent {
  name: "stdout" | "stderr";
  text: string;
}

/** The content of `display_data`, `update_display_data` and, with its count, `execute_result`. */
export interface DisplayContent {
  data: MimeBundle;
  metadata?: Record<string, unknown>;
  transient?: { display_id?: string };
  execution_count?: number;
}

export interface KernelInfoReply {
  protocol_version: string;
  implementation: string;
  implementation_version: string;
  language_info: { name: string; [field: string]: unknown };
}
