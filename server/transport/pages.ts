import type { ServerResponse } from 'node:http';
import { ENDED } from '../../protocol/close-codes.ts';
import { serialize } from '../dom/index.ts';
import type { Arrival, Match, Sessions } from '../session/index.ts';
import { respondPlain } from './respond.ts';
import { scriptPath } from './scripts.ts';

/** Mounts a page and answers with its finished markup. */
export async function servePage(
  sessions: Sessions,
  response: ServerResponse,
  match: Match,
  arrival: Arrival,
): Promise<void> {
  const { dev, routes } = sessions.context;
  const mounted = await sessions.mount(match, arrival);
  if (!('visit' in mounted)) {
    const detail = dev && mounted.error instanceof Error ? mounted.error.stack : '';
    respondPlain(response, mounted.outcome === 'busy' ? 503 : 500, {}, detail);
    return;
  }

  const { outcome, visit } = mounted;
  const { status, headers, location } = mounted.response;
  const { document } = visit.stage.mirror;
  let waiting = false;
  try {
    // The page holds a token that is good once, so no cache may keep it.
    response.setHeader('cache-control', 'no-store');
    for (const [name, values] of headers) {
      if (name === 'set-cookie') response.appendHeader(name, values);
      else response.setHeader(name, values);
    }
    if (location) {
      const href =
        location.origin === arrival.url.origin && !location.pathname.startsWith('//')
          ? location.href.slice(location.origin.length)
          : location.href;
      respondPlain(response, status >= 300 && status < 400 ? status : 302, { location: href });
    } else if (outcome === 'refused' && (visit.lifetime.ended || match.route.shared)) {
      respondPlain(response, status >= 400 ? status : 403);
    } else {
      const live = outcome === 'live' && response.req.method === 'GET' && !response.destroyed;
      const markup = live ? sessions.serve(visit, scriptPath(routes.basePath)) : serialize(document);
      waiting = live;
      response.statusCode = status;
      response.setHeader('content-type', `${document.contentType}; charset=utf-8`).end(markup);
    }
  } finally {
    if (!waiting) await visit.end(ENDED, 'abandon');
  }
}
