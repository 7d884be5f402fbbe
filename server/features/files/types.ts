import type { Readable } from 'node:stream';

export interface UploadOptions {
  /** Lowers `limits.uploadBytes` for these files. */
  maxBytes?: number | undefined;
  /** Called as a file arrives, at most ten times a second, and at its end. */
  onProgress?: ((progress: { file: UploadedFile; loaded: number; total: number }) => void) | undefined;
  /** Cancels the files that have not been read to their end. */
  signal?: AbortSignal | undefined;
  /** How long nothing may arrive. Default: 60 s. */
  timeoutMs?: number | undefined;
}

/** A file that a visitor has chosen. It crosses when it is read, which can be done once. */
export interface UploadedFile {
  /** With no folders and no control characters. */
  readonly name: string;
  /** Such as `photos/2024/a.jpg` for a file that came in a folder, and otherwise `name`. It cannot leave a folder. */
  readonly relativePath: string;
  readonly size: number;
  /** The media type that the browser claims. */
  readonly type: string;
  readonly lastModified: number;
  stream(): Readable;
  bytes(): Promise<Buffer>;
  /** Decoded as UTF-8. */
  text(): Promise<string>;
}

export type DownloadData = string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<string | Uint8Array>;

export interface DownloadOptions {
  /** The media type. Default: a Blob's own, or `application/octet-stream`. */
  type?: string | undefined;
  /** How long the address is good for, and then how long nothing may move. Default: 60 s. */
  timeoutMs?: number | undefined;
}
