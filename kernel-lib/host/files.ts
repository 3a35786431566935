/**
 * The host's file system. A failure is an error with a POSIX `code`, such as `ENOSPC`, and the `path` that failed.
 * Only what may be large is asynchronous.
 */
export interface Files {
  /** Follows links. `undefined` if nothing is there. */
  status(path: string): FileStatus | undefined;
  /** What a folder holds, or `undefined` if it is not one. */
  list(folder: string): string[] | undefined;
  read(path: string): Uint8Array;
  readText(path: string): string;
  readChunks(path: string, options?: ChunkOptions): AsyncIterable<Uint8Array>;
  write(path: string, content: string | Uint8Array, options?: { mode?: number }): void;
  writeChunks(path: string, content: AsyncIterable<string | Uint8Array>): Promise<void>;
  /** For reading or writing at chosen positions. To write is to start from an empty file. */
  open(path: string, purpose: "read" | "write"): OpenFile;
  /** Makes its parents too. A folder that exists is no fault. */
  makeFolder(path: string): void;
  /** Makes a folder that only this user can read, and gives its path, which starts with `prefix`. */
  makePrivateFolder(prefix: string): string;
  /** Replaces a file at `to`, in one step. */
  move(from: string, to: string): void;
  /** A file, or a folder with all that it holds. What is absent is no fault. */
  remove(path: string): void;
  /** The path with its links followed. */
  realPath(path: string): string;
}

export interface FileStatus {
  /** `other` is a device, a pipe or a socket. */
  readonly kind: "file" | "folder" | "other";
  readonly size: number;
  readonly modified: Date;
  /** Its permissions. */
  readonly mode: number;
}

export interface ChunkOptions {
  /** The position of the first byte. */
  readonly start?: number;
  readonly chunkBytes?: number;
}

export interface OpenFile {
  /** Fewer bytes than `length` only at the file's end. */
  read(position: number, length: number): Uint8Array;
  write(position: number, bytes: Uint8Array): void;
  close(): void;
}

/** How the host spells paths, and where its usual folders are. */
export interface Paths {
  readonly separator: string;
  join(...parts: string[]): string;
  resolve(...parts: string[]): string;
  relative(from: string, to: string): string;
  dirname(path: string): string;
  basename(path: string): string;
  extname(path: string): string;
  isAbsolute(path: string): boolean;
  toUrl(path: string): string;
  fromUrl(url: string | URL): string;
  workingFolder(): string;
  homeFolder(): string;
  temporaryFolder(): string;
  /** Where programs keep what they can fetch or make again. */
  cacheFolder(): string;
}
