/** How one kind of path is put together and taken apart. */
export interface PathSyntax {
  /** The result has no `.`, no doubled separator, and no `..` that can be resolved. */
  join(...parts: string[]): string;
  /** A root is its own parent. */
  dirname(path: string): string;
  basename(path: string): string;
}

/** How the host spells paths, and where its usual folders are. */
export interface Paths extends PathSyntax {
  /** For paths that have `/` on every host, as on HDFS and in a zip archive. */
  readonly posix: PathSyntax;
  readonly separator: string;
  resolve(...parts: string[]): string;
  relative(from: string, to: string): string;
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
