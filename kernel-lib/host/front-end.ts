/** One output in several forms, by MIME type. JSON types hold objects, and `image/png` holds base64 text. */
export type MimeBundle = Record<string, unknown>;

export interface EmitOptions {
  /** Names the output, so that a later bundle can replace it. */
  id?: string;
  /** Replaces the output named `id` instead of adding one. */
  update?: boolean;
  /** Jupyter's output metadata, by MIME type. */
  metadata?: Record<string, unknown>;
}

/** A Jupyter comm: messages both ways between the library and a front end. */
export interface Comm {
  readonly id: string;
  send(data: object): void;
}

export interface CommOptions {
  readonly target: string;
  readonly data: object;
  readonly metadata: object;
  onMessage(data: Record<string, unknown>): void;
  /** Called if the front end closes it, as one that cannot draw widgets does. */
  onClose?(): void;
}

/** Whatever shows the library's output: a kernel or a terminal. */
export interface FrontEnd {
  readonly isNotebook: boolean;
  /** Whether `update` replaces an output. Where it cannot, updates are not sent. */
  readonly canUpdate: boolean;
  emit(bundle: MimeBundle, options?: EmitOptions): void;
  /** Whether somebody is waiting for a cell, so that a progress bar has a place. */
  isRunningCell?(): boolean;
  /** A number that changes each time that a cell is run. */
  cellRun?(): number;
  /** Keeps the running cell from ending before `work` has. */
  holdCell?(work: Promise<unknown>): void;
  clear?(wait: boolean): void;
  input?(prompt: string, password: boolean): Promise<string>;
  openComm?(options: CommOptions): Comm;
  /** Whether a person sent the running cell, and could use what it shows. */
  isAttended?(): boolean;
  /** Whether a cell is running, or is about to. */
  isBusy?(): boolean;
  /** Code that gives this value, if there is any: the name of a variable, or the cell's last expression. */
  codeOf?(value: unknown): string | undefined;
}

/** The standard input and error of a program that is not a notebook. */
export interface Terminal {
  /** Whether a person watches it, so that a status line can be redrawn. */
  hasStatusLine(): boolean;
  /** Replaces the status line. Empty text removes it. */
  showStatus(text: string): void;
  /** `undefined` if the input has ended. */
  readLine(prompt: string, password: boolean): Promise<string | undefined>;
}
