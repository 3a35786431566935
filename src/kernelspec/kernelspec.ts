/** A kernel.json, under Jupyter's own field names. */
export interface Kernelspec {
  argv: string[];
  display_name: string;
  language: string;
  interrupt_mode?: "signal" | "message";
  env?: Record<string, string>;
  metadata?: Record<string, unknown>;
}

/** The name under which kindlab's kernel is installed, and by which notebooks ask for it. */
export const KERNEL_NAME = "kindlab";
