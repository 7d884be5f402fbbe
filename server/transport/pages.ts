import type { ServerResponse } from 'node:http';
import { ENDED } from '../../protocol/close-codes.ts';
import { hrefFrom } from '../pages/href.ts';
import type { Match } from '../pages/routes.ts';
import type { SessionManager } from '../session/manager.ts';
import { mount } from '../session/mount.ts';
import type { Arrival } from '../session/visit.ts';
import { respondPlain } from './respond.ts';
import { preloads, scriptPath } from './scripts.ts';

/** Mounts a page and answers with its finished markup. */
export async function servePage(
  sessions: SessionManager,
  response: ServerResponse,
  match: Match,
  arrival: Arrival,
): Promise<void> {
  const { dev, routes } = sessions.context;
  const mounted = await mount(sessions, match, arrival);
  if (!('visit' in mounted)) {
    const detail = dev && mounted.error instanceof Error ? mounted.error.stack : '';
    respondPlain(response, mounted.outcome === 'busy' ? 503 : 500, {}, detail);
    return;
  }

  const { outcome, visit } = mounted;
  const { status, headers, location } = mounted.response;
  const { document } = visit.live;
  const { method } = response.req;
  let waiting = false;
  try {
    // The page holds a token that is good once, so no cache may keep it.
    response.setHeader('cache-control', 'no-store');
    for (const [name, values] of headers) {
      if (name === 'set-cookie') response.appendHeader(name, values);
      else response.setHeader(name, values);
    }
    if (location) {
      respondPlain(response, status >= 300 && status < 400 ? status : method === 'POST' ? 303 : 302, {
        location: hrefFrom(arrival.url, location),
      });
    } else if (outcome === 'refused' && (visit.lifetime.ended || match.route.shared)) {
      respondPlain(response, status >= 400 ? status : 403, {}, mounted.response.detail);
    } else {
      const goesLive = outcome === 'live' && method !== 'HEAD' && !response.destroyed;
      const hasPolicy = response.hasHeader('content-security-policy');
      const markup = goesLive ? sessions.serve(visit, scriptPath(routes), hasPolicy) : sessions.serveStill(visit);
      waiting = goesLive;
      const { modules } = visit.live.mirror.needs;
      // A policy that trusts scripts by a nonce would refuse a preload, and report it.
      if (goesLive && !hasPolicy && modules.length > 0) response.appendHeader('link', preloads(routes, modules));
      response.statusCode = status;
      response.setHeader('content-type', `${document.contentType}; charset=utf-8`).end(markup);
    }
  } finally {
    if (!waiting) await visit.end(ENDED, 'abandon');
  }
}
