import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { AppContext } from '../../session/context.ts';
import { endCompressed, FOREVER } from '../../transport/immutable.ts';
import type { Feature } from '../feature.ts';
import { findAsset } from './asset.ts';

const PATH = 'assets/';

async function serve(
  context: AppContext,
  request: IncomingMessage,
  response: ServerResponse,
  name: string,
): Promise<boolean> {
  const asset = findAsset(context, name.slice(PATH.length));
  if (!asset) return false;
  const body = await asset.body();
  const isCode = /\.(css|js)$/.test(name);
  response.setHeader('content-type', asset.type);
  response.setHeader('x-content-type-options', 'nosniff');
  if (isCode) {
    response.setHeader('cache-control', FOREVER).setHeader('access-control-allow-origin', '*');
  } else {
    response.setHeader('cache-control', asset.cache === false ? 'no-store' : FOREVER.replace('public', 'private'));
    // Made content may hold users' data. Opened on its own, as an SVG can be, it must not run as our page.
    response.setHeader('content-security-policy', 'sandbox');
  }
  if (!(body instanceof Uint8Array))
    await pipeline(body, response).catch((error) => request.destroyed || Promise.reject(error));
  else if (isCode) endCompressed(request, response, body);
  else response.end(body);
  return true;
}

export const assets: Feature = {
  start: ({ sessions }) => ({ routes: [{ path: PATH, serve: serve.bind(undefined, sessions.context) }] }),
};
