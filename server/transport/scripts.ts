// Serves the browser script and its modules.

import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import scripts from '#built/scripts';
import type { Routes } from '../pages/routes.ts';
import { endCompressed, FOREVER } from './immutable.ts';

const files = new Map(Object.entries(scripts).map(([name, text]) => [name, Buffer.from(text)]));
const version = createHash('sha256').update(Object.values(scripts).join('')).digest('base64url').slice(0, 10);

export const scriptPath = ({ basePath }: Routes): string => `${basePath}/_domcast/client.js?v=${version}`;

/** More would risk a proxy's bound on headers, which is 4 KB in nginx. */
const MOST_PRELOADS = 16;

/** A `Link` header that has these modules fetched at once, at the addresses that the script will import one by one. */
export const preloads = ({ basePath }: Routes, modules: readonly string[]): string =>
  modules
    .slice(0, MOST_PRELOADS)
    .map((name) => `<${basePath}/_domcast/${name}.js?v=${version}#0>; rel=modulepreload`)
    .join(', ');

/** Returns false if there is no such script. */
export function serveScript(request: IncomingMessage, response: ServerResponse, name: string, url: URL): boolean {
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
