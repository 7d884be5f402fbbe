// Lets others watch a session, from any node.

import type { ServerResponse } from 'node:http';
import { PageTunnel, type RemotePage } from '../../cluster/page-tunnel.ts';
import type { SessionHooks } from '../../session/hooks.ts';
import { mount } from '../../session/mount.ts';
import type { Arrival, Visit } from '../../session/visit.ts';
import { respondPlain } from '../../transport/respond.ts';
import { scriptPath } from '../../transport/scripts.ts';
import type { Transport, TransportHooks } from '../../transport/transport.ts';
import type { Feature } from '../feature.ts';
import { Audience, INVITATION, invitationsOf } from './audience.ts';

const audiences = new WeakMap<Visit, Audience>();

/** The node that made a URL's invitation. */
const inviterOf = (url: URL): string | undefined => url.searchParams.get(INVITATION)?.split('.')[0];

function start({ sessions }: Transport): SessionHooks & TransportHooks {
  const { context } = sessions;
  const tunnel = context.hub.shared ? new PageTunnel(sessions, render) : undefined;

  /** The page for a watcher, from whichever node has the session. Undefined if the invitation is not good. */
  async function render(arrival: Arrival): Promise<RemotePage | undefined> {
    const inviter = inviterOf(arrival.url);
    if (inviter && inviter !== context.node) return tunnel?.page(inviter, arrival);
    const match = inviter ? sessions.pageFor(arrival.url) : undefined;
    const mounted = match && (await mount(sessions, match, arrival));
    if (mounted?.outcome !== 'live') return undefined;
    // The script passes its own query on to its socket, which can then be led to this node.
    const src = scriptPath(context.routes) + (tunnel ? `&node=${context.node}` : '');
    return { type: mounted.visit.live.document.contentType, markup: sessions.serve(mounted.visit, src) };
  }

  async function serve(response: ServerResponse, arrival: Arrival): Promise<void> {
    const page = await render(arrival);
    if (!page) return respondPlain(response, 404, {}, 'This invitation has ended.');
    // The address is the secret, so it must not leave in a Referer header.
    const headers = { 'cache-control': 'no-store', 'referrer-policy': 'no-referrer' };
    response.writeHead(200, { ...headers, 'content-type': `${page.type}; charset=utf-8` }).end(page.markup);
  }

  return {
    servePage: (response, arrival) => (arrival.url.searchParams.has(INVITATION) ? serve(response, arrival) : undefined),
    accept: (link, arrival) => tunnel?.socket(link, arrival),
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
