// Responses whose content never changes.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { brotliCompressSync, gzipSync } from 'node:zlib';

export const FOREVER = 'public, max-age=31536000, immutable';

const COMPRESSORS = { br: brotliCompressSync, gzip: gzipSync };

const compressed = new WeakMap<Uint8Array, Partial<Record<string, Buffer>>>();

function acceptedEncoding(request: IncomingMessage): keyof typeof COMPRESSORS | undefined {
  const accepted = `${request.headers['accept-encoding']}`
    .split(',')
    .filter((part) => !/;\s*q=0(\.0*)?\s*$/.test(part))
    .map((part) => part.split(';')[0]!.trim());
  if (accepted.includes('br')) return 'br';
  return accepted.includes('gzip') ? 'gzip' : undefined;
}

/** Ends a response with text that never changes, compressed once for each encoding. */
export function endCompressed(request: IncomingMessage, response: ServerResponse, bytes: Uint8Array): void {
  const encoding = acceptedEncoding(request);
  response.setHeader('vary', 'accept-encoding');
  if (!encoding) {
    response.end(bytes);
    return;
  }
  const versions = compressed.get(bytes) ?? {};
  compressed.set(bytes, versions);
  versions[encoding] ??= COMPRESSORS[encoding](bytes);
  response.setHeader('content-encoding', encoding).end(versions[encoding]);
}
