import type { ServerResponse } from 'node:http';
import { ENDED } from '../../protocol/close-codes.ts';
import { serialize } from '../dom/index.ts';
import { type Arrival, hrefFrom, INVITATION, type Match, type Sessions } from '../session/index.ts';
import { respondPlain } from './respond.ts';

async function serveWatched(sessions: Sessions, response: ServerResponse, arrival: Arrival): Promise<void> {
  const page = await sessions.renderWatched(arrival);
  if (!page) return respondPlain(response, 404, {}, 'This invitation has ended.');
  // The address is the secret, so it must not leave in a Referer header.
  const headers = { 'cache-control': 'no-store', 'referrer-policy': 'no-referrer' };
  response.writeHead(200, { ...headers, 'content-type': `${page.type}; charset=utf-8` }).end(page.markup);
}

/** Mounts a page and answers with its finished markup. */
export async function servePage(
  sessions: Sessions,
  response: ServerResponse,
  match: Match,
  arrival: Arrival,
): Promise<void> {
  if (arrival.url.searchParams.has(INVITATION)) return serveWatched(sessions, response, arrival);
  const { dev } = sessions.context;
  const mounted = await sessions.mount(match, arrival);
  if (!('visit' in mounted)) {
    const detail = dev && mounted.error instanceof Error ? mounted.error.stack : '';
    respondPlain(response, mounted.outcome === 'busy' ? 503 : 500, {}, detail);
    return;
  }

  const { outcome, visit } = mounted;
  const { status, headers, location } = mounted.response;
  const { document } = visit.live.mirror;
  let waiting = false;
  try {
    // The page holds a token that is good once, so no cache may keep it.
    response.setHeader('cache-control', 'no-store');
    for (const [name, values] of headers) {
      if (name === 'set-cookie') response.appendHeader(name, values);
      else response.setHeader(name, values);
    }
    if (location) {
      respondPlain(response, status >= 300 && status < 400 ? status : 302, {
        location: hrefFrom(arrival.url, location),
      });
    } else if (outcome === 'refused' && (visit.lifetime.ended || match.route.shared)) {
      respondPlain(response, status >= 400 ? status : 403);
    } else {
      const live = outcome === 'live' && response.req.method === 'GET' && !response.destroyed;
      const markup = live ? sessions.serve(visit, response.hasHeader('content-security-policy')) : serialize(document);
      waiting = live;
      response.statusCode = status;
      response.setHeader('content-type', `${document.contentType}; charset=utf-8`).end(markup);
    }
  } finally {
    if (!waiting) await visit.end(ENDED, 'abandon');
  }
}
