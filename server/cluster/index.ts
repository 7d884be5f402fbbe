import type { SessionHooks } from '../session/hooks.ts';
import type { Transport, TransportHooks } from '../transport/transport.ts';
import { Handover } from './handover.ts';
import { Relay } from './relay.ts';
import { Siblings } from './siblings.ts';

/** Has an app work together with the others on its backplane. */
export function startCluster(transport: Transport): SessionHooks & TransportHooks {
  const handover = new Handover(transport.sessions);
  const relay = transport.sessions.context.hub.shared ? new Relay(transport) : undefined;
  return {
    beforeRemount: (token, key, user) => handover.request(token, key, user),
    roomOpened: (room) => new Siblings(room),
    forward: (route, url) => relay?.forward(route, url),
  };
}
