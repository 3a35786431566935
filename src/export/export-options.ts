export interface ExportOptions {
  /** The notebook that ran, and the file to write. */
  readonly path: string;
  readonly target: string;
  readonly hidesCode?: boolean;
}
