// Lets others watch a session, from any node.

import type { ServerResponse } from 'node:http';
import type { SessionHooks } from '../../session/hooks.ts';
import { mount } from '../../session/mount.ts';
import type { Arrival, Visit } from '../../session/visit.ts';
import { respondPlain } from '../../transport/respond.ts';
import { scriptPath } from '../../transport/scripts.ts';
import type { Transport, TransportHooks } from '../../transport/transport.ts';
import type { Feature } from '../feature.ts';
import { Audience, INVITATION, invitationsOf } from './audience.ts';

const audiences = new WeakMap<Visit, Audience>();

function start({ sessions }: Transport): SessionHooks & TransportHooks {
  const { context } = sessions;

  async function serve(response: ServerResponse, arrival: Arrival): Promise<void> {
    const match = sessions.pageFor(arrival.url);
    const mounted = match && (await mount(sessions, match, arrival));
    if (mounted?.outcome !== 'live') return respondPlain(response, 404, {}, 'This invitation has ended.');
    const type = mounted.visit.live.document.contentType;
    const markup = sessions.serve(mounted.visit, scriptPath(context.routes));
    // The address is the secret, so it must not leave in a Referer header.
    const headers = { 'cache-control': 'no-store', 'referrer-policy': 'no-referrer' };
    response.writeHead(200, { ...headers, 'content-type': `${type}; charset=utf-8` }).end(markup);
  }

  return {
    servePage: (response, arrival) => (arrival.url.searchParams.has(INVITATION) ? serve(response, arrival) : undefined),
    nodeFor: (url) => url.searchParams.get(INVITATION)?.split('.')[0],
    pageFor(url) {
      const secret = url.searchParams.get(INVITATION);
      return secret === null ? undefined : (invitationsOf(context).get(secret) ?? null);
    },
  };
}

export const watching: Feature = {
  session: {
    invite(options) {
      if (!audiences.has(this)) audiences.set(this, new Audience(this));
      return audiences.get(this)!.invite(options);
    },
    get watchers() {
      return audiences.get(this)?.watchers ?? [];
    },
  },
  sessionEvents: ['watchers'],
  notes: { scrolled: (visit, note) => audiences.get(visit)?.takeScroll(note) },
  start,
};
