import { createReadStream } from 'node:fs';
import { DomcastError } from '../index.ts';

/** A file's path or `file:` URL, bytes, or a stream of bytes. */
export type ByteSource = string | URL | Uint8Array | AsyncIterable<Uint8Array>;

const MOST_BYTES = 64 * 1024 * 1024;

/** A stream can be read only once, but an image may need it again. */
const streams = new WeakMap<object, Promise<Uint8Array>>();

const isPath = (source: unknown): source is string | URL => typeof source === 'string' || source instanceof URL;

export const isStream = (source: unknown): source is AsyncIterable<Uint8Array> =>
  typeof source === 'object' && source !== null && Symbol.asyncIterator in source;

/** What to call a source in a message. */
export const nameOf = (source: unknown): string => (isPath(source) ? `The image ${source}` : 'The image');

export function checkPath(path: string | URL): string | URL {
  if (typeof path === 'string' && !/^(https?|data|file):/i.test(path)) return path;
  const url = URL.canParse(`${path}`) ? new URL(path) : undefined;
  if (url?.protocol === 'file:') return url;
  throw new DomcastError(
    'ARGUMENT_INVALID',
    `"${String(path).slice(0, 80)}" is not a file, and the server fetches no images. Show it with UrlImage, or pass its bytes.`,
  );
}

function checkLength(length: number, name: string): void {
  if (length > MOST_BYTES)
    throw new DomcastError(
      'IMAGE_TOO_LARGE',
      `${name} has more than ${MOST_BYTES} bytes. Scale it down or compress it.`,
    );
}

async function drain(stream: AsyncIterable<Uint8Array>, name: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of stream) {
      length += chunk.length;
      checkLength(length, name);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (cause) {
    if (cause instanceof DomcastError) throw cause;
    throw new DomcastError('IMAGE_UNREADABLE', `${name} could not be read. ${cause}`, { cause });
  }
}

export async function readBytes(source: ByteSource): Promise<Uint8Array> {
  const name = nameOf(source);
  if (isPath(source)) return drain(createReadStream(checkPath(source)), name);
  if (source instanceof Uint8Array) {
    checkLength(source.length, name);
    return source;
  }
  if (!isStream(source))
    throw new DomcastError('ARGUMENT_INVALID', `An image comes from a file, bytes or a stream, not ${String(source)}.`);
  const bytes = streams.get(source) ?? drain(source, name);
  streams.set(source, bytes);
  return bytes;
}
