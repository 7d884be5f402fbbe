// Serves the browser script and its modules.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';

export const FOREVER = 'public, max-age=31536000, immutable';

const COMPRESSORS = { br: brotliCompressSync, gzip: gzipSync };

interface Bundle {
  version: string;
  files: Map<string, Buffer>;
}

let bundle: Bundle | undefined;
const compressed = new WeakMap<Uint8Array, Partial<Record<string, Buffer>>>();

function load(): Bundle {
  if (bundle) return bundle;
  const folder = dirname(createRequire(import.meta.url).resolve('#browser/client.js'));
  const names = readdirSync(folder).filter((name) => name.endsWith('.js'));
  const files = new Map(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
  const version = createHash('sha256')
    .update(Buffer.concat([...files.values()]))
    .digest('base64url')
    .slice(0, 10);
  bundle = { version, files };
  return bundle;
}

export const scriptPath = (basePath: string): string => `${basePath}/_domcast/client.js?v=${load().version}`;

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

/** Returns false if there is no such script. */
export function serveScript(request: IncomingMessage, response: ServerResponse, name: string, url: URL): boolean {
  const { files, version } = load();
  const file = files.get(name);
  if (!file) return false;
  const etag = `W/"${version}"`;
  response.setHeader('content-type', 'text/javascript; charset=utf-8');
  response.setHeader('cache-control', url.searchParams.get('v') === version ? FOREVER : 'no-cache');
  response.setHeader('etag', etag);
  // A page of another origin needs this to load a module. The scripts hold nothing of anyone's.
  response.setHeader('access-control-allow-origin', '*');
  if (request.headers['if-none-match'] === etag) response.writeHead(304).end();
  else endCompressed(request, response, file);
  return true;
}
